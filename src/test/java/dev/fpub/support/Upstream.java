package dev.fpub.support;

import static dev.fpub.support.Fpub.fpub;

import java.nio.file.Path;
import java.util.UUID;

/** Publishes a small stand-in for Falco's default rules into a layout, under their real address. */
public record Upstream(Path layout) {
    public static final String REPOSITORY = "ghcr.io/falcosecurity/rules/falco-rules";
    public static final String RULES = """
            - required_engine_version: 0.31.0
            - macro: never_true
              condition: (evt.num=0)
            - macro: always_true
              condition: (evt.num>=0)
            - list: shell_binaries
              items: [bash, sh]
            - list: editors
              items: [vi, nano]
            - macro: spawned_process
              condition: evt.type = execve
            - macro: user_known_shell_activities
              condition: (never_true)
            - rule: Shell
              desc: A shell.
              condition: spawned_process and proc.name in (shell_binaries) and not user_known_shell_activities
              output: Shell %proc.name
              priority: NOTICE
              tags: [T1059, shell]
            - rule: Editor
              desc: An editor.
              condition: spawned_process and proc.name in (editors)
              output: Editor %proc.name
              priority: INFO
              tags: [T1059, T1565.001]
            """;

    /** The folder's layout {@code out}, with falco-rules 4.0.0, and a 5.0.0 that requires the container plugin as the real one does. */
    public static Upstream in(Path folder) {
        return new Upstream(folder.resolve("out"))
                .publish("4.0.0", RULES)
                .publish("5.0.0", RULES + "- required_plugin_versions: [{name: container, version: 0.4.0}]\n");
    }

    public Upstream publish(String version, String rules) {
        return publish(REPOSITORY, "falco_rules.yaml", version, rules);
    }

    public Upstream publish(String repository, String file, String version, String rules) {
        fpub(
                        "push",
                        repository,
                        Samples.write(Shell.SCRATCH.resolve(UUID.randomUUID() + "/" + file), rules),
                        "--type rulesfile --dependencies listed --layout",
                        layout,
                        "--version",
                        version)
                .ok();
        return this;
    }
}
