package dev.fpub.support;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;

/** The real act, which runs each job on this machine and has local folders in place of actions. */
public record Act(Path folder, Path action) {
    /** Runs the repository's workflows for an event. Third parties' actions are those that {@link #standIn} wrote. */
    public Run run(Repo repo, String event, String ref, Object... more) {
        Shell shell = Shell.in(repo.root())
                .with("HOME", System.getProperty("user.home"))
                .with("XDG_CONFIG_HOME", folder.resolve("config"))
                .with("ACT_DISABLE_VERSION_CHECK", 1)
                .with("FPUB_JAR", "")
                .with("GOPROXY", "off")
                .with("CARGO_NET_OFFLINE", true)
                .with("HTTPS_PROXY", "http://127.0.0.1:1");
        List<String> standIns = Samples.filesIn(
                        Samples.write(folder.resolve("actions/.keep"), "").getParent())
                .stream()
                .filter(file -> file.endsWith("action.yml"))
                .map(file -> "--local-repository=" + folder.resolve("actions").relativize(file.getParent()) + "="
                        + file.getParent())
                .toList();
        return shell.run(
                "act",
                event,
                "-P ubuntu-latest=-self-hosted -P ubuntu-24.04=-self-hosted --container-daemon-socket - --no-cache-server --action-offline-mode --use-gitignore=false",
                "--artifact-server-addr 127.0.0.1 --cache-server-addr 127.0.0.1 -s GITHUB_TOKEN=unused --action-cache-path",
                folder.resolve("cache"),
                "-e",
                Samples.write(folder.resolve("event.json"), "{\"ref\":\"" + ref + "\"}"),
                "--local-repository=acme/fpub@v1=" + action,
                standIns,
                Shell.words(more));
    }

    /** An action that takes the inputs and runs the script. */
    public Act standIn(String name, List<String> inputs, String script) {
        Samples.write(
                folder.resolve("actions/" + name + "/action.yml"),
                "inputs: {" + inputs.stream().map(input -> input + ": {}").collect(joining(", "))
                        + "}\nruns:\n  using: composite\n  steps:\n    - shell: bash\n      run: |\n"
                        + script.indent(8));
        return this;
    }
}
