package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "help",
                "-h",
                "help help",
                "help --help",
                "--help --help",
                "--help --format json",
                "-v --help",
                "--format json help",
                "help --version",
                "help version"
            })
    void everyWayOfAskingGivesTheOverview(String command) {
        assertThat(fpub(command).ok().out()).isEqualTo(Help.overview());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "help push",
                "--help push",
                "push -h",
                "help registry push",
                "help help push",
                "help push --help",
                "--format json help push",
                "push --help --format json"
            })
    void everyWayOfAskingGivesACommandsHelp(String command) {
        assertThat(fpub(command).ok().out()).isEqualTo(Help.of("push"));
    }

    @Test
    void helpOnNoCommandIsBadUsage() {
        fpub("help pusj").exits(2).says("Did you mean 'push'?");
        assertThat(fpub("frobnicate").exits(2).says("Use one of: push").err()).doesNotContain("Did you mean");
    }

    @Test
    void eachCommandsHelpFitsATerminalAndHasEveryFlagAndAnExample() {
        for (String name : Commands.names()) {
            String help = fpub(name, "--help").ok().out();
            assertThat(help)
                    .containsSubsequence("Usage: fpub " + name, "Examples:", "  fpub " + name)
                    .contains(Commands.spec(name).optionsMap().keySet());
            assertThat(Stream.concat(help.lines(), Help.overview().lines())).allMatch(line -> line.length() <= 80);
        }
    }
}
