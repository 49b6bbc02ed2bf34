package dev.fpub;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Bundle;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.FileServer;
import dev.fpub.support.Peers;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each guide's {@code sh} blocks in one shell with the bundle, and looks for its {@code text} blocks in the output, where "…"
 * stands for anything. Blocks marked {@code shell} start servers, which this class starts itself.
 */
class GuidesIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(sh|text)\n(.*?)^```$");

    @TempDir
    Path home;

    static Stream<Path> guides() {
        return Samples.filesIn(Path.of("docs/guides")).stream();
    }

    @ParameterizedTest
    @MethodSource("guides")
    void worksAsWritten(Path guide) {
        String page = Samples.text(guide);
        String path = Bundle.home().resolve("bin") + ":" + System.getenv("PATH");
        if (page.contains("\nfalco ")) {
            path = Peers.find("falco").getParent() + ":" + path;
        }
        boolean runsFalcoctl =
                blocks(page, "sh").anyMatch(block -> block.matches("(?s).*(\nfalcoctl |# runs falcoctl).*"));
        try (RealRegistry registry = new RealRegistry("", "");
                FileServer web = new FileServer(home.resolve("mirror/disk"))) {
            String here = page.replace("localhost:5000", registry.host()).replace("localhost:8000", web.host());
            Samples.write(home.resolve(".gitconfig"), "[user]\nname = Test\nemail = test@example.com\n");
            Run run = Shell.in(Shell.CHECKOUT)
                    .with("HOME", home)
                    .with("FPUB_JAR", "")
                    .with(
                            "PATH",
                            runsFalcoctl ? Falcoctl.withoutIndex().verifying().asCommand() + ":" + path : path)
                    .with("GOMODCACHE", goFolder("GOMODCACHE"))
                    .with("GOCACHE", goFolder("GOCACHE"))
                    .with("HTTPS_PROXY", "http://127.0.0.1:1")
                    .script("exec 2>&1; set -o pipefail\n"
                            + blocks(here, "sh")
                                    .map(block -> block.replace(" && ", "; "))
                                    .collect(joining()))
                    .ok();

            assertThat(blocks(here, "text").flatMap(String::lines))
                    .isNotEmpty()
                    .allSatisfy(line -> assertThat(run.out())
                            .containsPattern(Stream.of(line.split("…"))
                                    .map(Pattern::quote)
                                    .collect(joining(".*"))));
        }
    }

    /** A guide has a home of its own and no network, so it gets Go's folders, with the SDK in them. */
    private static String goFolder(String name) {
        return Shell.building(Shell.CHECKOUT.resolve("examples/go-plugin"))
                .script("go mod download; go env " + name)
                .ok()
                .out()
                .strip();
    }

    private static Stream<String> blocks(String page, String language) {
        return BLOCK.matcher(page)
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2));
    }
}
