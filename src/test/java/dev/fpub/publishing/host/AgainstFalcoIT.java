package dev.fpub.publishing.host;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.EchoProject;
import dev.fpub.support.Peers;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs one plugin in fpub and in the real Falco that FALCO or the PATH leads to. */
class AgainstFalcoIT {
    private static final String RULES = """
            - rule: Any
              desc: Prints what the plugin and Falco give.
              condition: echo.length >= 0
              output: >
                %evt.num %evt.source %evt.pluginname %evt.plugininfo %evt.is_async %echo.config %echo.text %echo.words
                %echo.word[1] %echo.is_empty %echo.address %echo.never END
              priority: NOTICE
              source: echo
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "''",
                "plain text",
                "{}",
                "{home: 'at ${HOME}${UNSET}', kept: '$${HOME}'}",
                "'{\"b\": \"5\",  \"a\": []}'",
                "{b: '5', a: [x, 1, {c: off}], none: [], empty: {}, nothing: null}",
                "{half: 0.5, hex: 0x1F, octal: 017, minus: -3, large: 4294967296, power: 1e3, answer: n, text: 1.2.3}"
            })
    void thePluginGetsTheSameConfigurationAndGivesTheSameAlerts(String config) {
        Path falco = Peers.find("falco");
        EchoProject.in(folder, "init-config: " + config)
                .write("rules/echo_rules.yaml", RULES)
                .write("a.log", "login root\n\n" + "long ".repeat(20) + "\ndéjà vu\n")
                .write("falco.yaml", String.format(Locale.ROOT, """
                        engine: {kind: nodriver}
                        stdout_output: {enabled: true}
                        load_plugins: [echo]
                        plugins: [{name: echo, library_path: %s/libecho.so, open_params: a.log, init_config: %s}]
                        """, folder, config));
        String printed = Shell.in(folder)
                .with("HOME", Shell.SCRATCH)
                .run(falco, "-c falco.yaml --disable-source syscall -r rules")
                .ok()
                .out();
        List<String> alerts = Pattern.compile("Notice (.* END)")
                .matcher(printed)
                .results()
                .map(alert -> alert.group(1))
                .toList();

        assertThat(fpub("eval --open a.log --format json -C", folder)
                        .ok()
                        .json()
                        .get("events")
                        .items())
                .hasSize(4)
                .map(event -> event.get("outputs").get("Any").text())
                .isEqualTo(alerts);
    }
}
