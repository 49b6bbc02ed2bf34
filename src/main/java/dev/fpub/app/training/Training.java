package dev.fpub.app.training;

import dev.fpub.app.github.Workflow;
import dev.fpub.app.main.Main;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.Invocation;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonSchema;
import dev.fpub.lang.loader.WarmUp;
import dev.fpub.publishing.git.GitSettings;
import dev.fpub.publishing.host.PluginProbe;
import dev.fpub.publishing.plugin.ElfHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.transport.URIish;

/**
 * Makes a small release in a temporary folder, against a loopback server, so that the JVM has loaded what a real one
 * loads. The class-data archive and the ahead-of-time cache are recorded from it.
 */
public final class Training {

    private static final String PLUGIN_RULES = """
            - required_plugin_versions: [{name: other, version: 1.0.0}]
            - {rule: one, desc: one, condition: a.b = 'c', output: '%a.b', priority: INFO, source: other}
            - {rule: two, desc: two, condition: a.b endswith "c", output: 'Two (b=%a.b)', priority: WARNING, source: other, tags: [a]}
            """;

    private static final String TESTED_RULES = """
- {rule: one, desc: one, condition: evt.type = execve and proc.name icontains sh, output: 'One (name=%proc.name)', priority: INFO}
""";
    private static final String CASES = """
- {rule: one, event: {evt.type: execve, proc.name: sh}, fires: {as it is: {}}, silent: {another: {proc.name: ls}}}
- {rule: '*', silent: {harmless: {evt.type: execve, proc.name: ls}}}
""";
    private static final String LINES = """
- {rule: two, fires: {a: {lines: a}, b: {lines: b}, c: {lines: c}, d: {lines: d}}}
""";
    private static final String ALERT = """
{"rule": "one", "source": "syscall", "priority": "Informational", "output": "One (name=sh)", "output_fields": {"proc.name": "sh"}}
""";
    private static final String SCHEMA = """
{"$ref": "#/definitions/c", "definitions": {"c": {"type": "object", "additionalProperties": false, "properties": {"a": {"type": "string"}}}}}
""";

    private Training() {}

    /** An argument names a file that gets what the commands print. */
    public static void main(String[] arguments) throws IOException, GitAPIException, GeneralSecurityException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try (PrintWriter out = new PrintWriter(
                        arguments.length == 0 ? Writer.nullWriter() : Files.newBufferedWriter(Path.of(arguments[0])));
                Temporary scratch = Temporary.folder();
                TrainingRegistry registry = TrainingRegistry.start(scratch.path())) {
            Path folder = Files.createDirectory(scratch.path().resolve("project"));
            commit(folder, ProbeTraining.LIBRARY, registry.host());
            String push = "push --ignore=plugin-missing-symbol,plugin-api-unknown";
            String rules = "push " + registry.host() + "/rules rules --type=rulesfile --version=";
            for (String command : List.of(
                    push,
                    push,
                    push + " --layout=layout --format=json",
                    rules + "1.0.0",
                    rules + "1.0.1",
                    "verify",
                    "diff",
                    "check",
                    "check rules/rules.yaml --standalone",
                    "check values.yaml --layout=layout",
                    "test cases.yaml --rules=tested.yaml --coverage",
                    // The library is no plugin, so these cases stop short of starting it.
                    "test lines.yaml",
                    "eval alerts.json --rules=tested.yaml")) {
                run(command, registry, folder, out);
            }
            loadHttp2();
            // A plugin with an init schema has its configuration checked, and the validator has many classes.
            JsonSchema.complaints(
                    Json.parseLeniently(SCHEMA).orElseThrow(),
                    Json.parseLeniently("{\"a\": \"b\"}").orElseThrow());
            probe(out);
            new Program(List.of("/bin/sh", "-c", ":"), Map.of(), folder, Duration.ofSeconds(10)).run("");
        }

        // The package's one archive serves the plugin probe too.
        ProbeTraining.main(arguments);
        System.exit(0);
    }

    private static void commit(Path folder, Path library, String host) throws IOException, GitAPIException {
        Files.writeString(
                Files.createDirectory(folder.resolve("rules")).resolve("rules.yaml"), WarmUp.sample() + PLUGIN_RULES);
        // Without this key, the origin below would send the commands to ghcr.io.
        String registry = "registry: " + host + "/training\n";
        Files.writeString(folder.resolve("fpub.yaml"), registry + "index: {keywords: [training]}\n");
        Files.writeString(
                folder.resolve("values.yaml"),
                "falco: {priority: notice}\ncustomRules: {a.yaml: '[]'}\nfalcoctl: {config: {artifact: {install: {refs: ['"
                        + host + "/training/ruleset/training:1']}}}}\n");
        Files.writeString(folder.resolve("tested.yaml"), TESTED_RULES);
        Files.writeString(folder.resolve("cases.yaml"), CASES);
        Files.writeString(folder.resolve("lines.yaml"), LINES);
        Files.writeString(folder.resolve("alerts.json"), ALERT);
        Files.writeString(folder.resolve("LICENSE"), "MIT License\n");
        if (ElfHeader.read(Content.of(library)).isPresent()) {
            Files.copy(library, folder.resolve("libtraining.so"));
        } else {
            Files.writeString(folder.resolve("fpub.yaml"), registry + "rulesfiles: [{name: training}]\n");
        }
        GitSettings.install(Map.of("HOME", folder.toString()));
        try (Git git = Git.init().setDirectory(folder.toFile()).call()) {
            git.remoteAdd()
                    .setName("origin")
                    .setUri(new URIish()
                            .setScheme("https")
                            .setHost("github.com")
                            .setPath("/fpub/training"))
                    .call();
            git.add().addFilepattern(".").call();
            git.commit()
                    .setMessage("training")
                    .setSign(false)
                    .setNoVerify(true)
                    .setAuthor("fpub", "")
                    .setCommitter("fpub", "")
                    .call();
            git.tag().setName("1.0.0").setAnnotated(false).call();
        }
    }

    private static void run(String command, TrainingRegistry registry, Path folder, PrintWriter out) {
        Main.run(
                Stream.of(List.of(command.split(" ")), registry.flags(), List.of("-C", folder.toString()))
                        .flatMap(List::stream)
                        .toList(),
                new Invocation(
                        registry.environment(), InputStream.nullInputStream(), out, out, Invocation.Terminal.NONE));
    }

    /** No command loads the library, since it is no plugin. */
    private static void probe(PrintWriter out) {
        Console log = new Console(
                new Invocation(Map.of(), InputStream.nullInputStream(), out, out, Invocation.Terminal.NONE),
                new Workflow(Map.of()).job());
        new PluginProbe(Map.of(), PluginProbe.USUAL_LIMIT, log.spareChild(), log)
                .load(PackedFile.of(ProbeTraining.LIBRARY), List.of());
        log.spareChild().close();
    }

    /** Registries speak HTTP/2 and the JDK's server does not, so the client's classes for it are loaded by name. */
    private static void loadHttp2() throws IOException {
        Path module = Path.of(URI.create("jrt:/java.net.http"));
        try (Stream<Path> files = Files.walk(module)) {
            files.map(file -> module.relativize(file).toString().replace('/', '.'))
                    .filter(name -> name.matches(".*\\.(hpack\\.|frame\\.|Http2|Stream|Window).*\\.class"))
                    .forEach(name -> Class.forName(HttpClient.class.getModule(), name.replaceFirst("\\.class$", "")));
        }
    }
}
