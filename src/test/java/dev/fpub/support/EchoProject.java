package dev.fpub.support;

import java.nio.file.Path;

/** A project of the plugin that {@link Samples#echo} builds, with one rule. */
public final class EchoProject {
    public static final String RULES = """
            - required_engine_version: 0.31.0
            - required_plugin_versions: [{name: echo, version: 1.0.0}]
            - rule: Root Login
              desc: Root logged in.
              condition: echo.word[0] = login and echo.word[1] = root
              output: Login (line=%echo.text number=%evt.num)
              priority: WARNING
              source: echo
            """;

    private EchoProject() {}

    /** {@code keys} are the plugin's in fpub.yaml, in YAML's flow style. */
    public static Repo in(Path folder, String keys) {
        return Repo.empty(folder)
                .copy(Samples.echo(""), "libecho.so")
                .write("rules/echo_rules.yaml", RULES)
                .write("fpub.yaml", "registry: r.example\nplugins:\n  - {" + keys + "}\n")
                .commit();
    }

    /** The project with one test, which gates its releases. {@code lines} follow the test's rule. */
    public static Repo testing(Path folder, String... lines) {
        Repo repo = in(folder, "");
        return repo.write("fpub.yaml", repo.read("fpub.yaml") + "tests: [tests]\n")
                .write("tests/a.yaml", "- rule: Root Login\n  " + String.join("\n  ", lines) + "\n")
                .commit();
    }
}
