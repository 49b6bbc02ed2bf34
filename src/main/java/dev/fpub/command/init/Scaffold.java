package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The job of {@code fpub init}: writes fpub.yaml, the workflows and a first test, and says what is left to do.
 *
 * @param deployed the keys that follow from a new plugin, or from the deployment that the rules were lifted from
 */
public record Scaffold(
        Project project,
        Request request,
        Map<String, Object> deployed,
        DeploymentReader deployments,
        Function<String, Stores> storesFor,
        Log log) {
    public static final String ACTION_PLACEHOLDER = "OWNER/fpub@v1";

    /**
     * What the flags say.
     *
     * @param namesStore whether one of them says where the artifacts are published
     * @param plainHttp the value of {@code plain-http}, if they give one
     */
    public record Request(
            Optional<String> registry,
            Optional<String> rulesName,
            String action,
            boolean namesStore,
            Optional<Object> plainHttp,
            boolean signs) {}

    /** Writes the files that do not exist, and returns those. */
    public List<Path> write() {
        project.index().valid();
        Path settingsFile = project.root().resolve(ProjectFile.NAME);
        boolean hadSettings = Files.exists(settingsFile);
        Optional<NewKeys> keys = request.signs
                ? Optional.of(new NewKeys(project, deployments.hosting().environment(), log))
                : Optional.empty();
        Map<String, Object> asked = new LinkedHashMap<>();
        request.plainHttp.ifPresent(value -> asked.put("plain-http", value));
        keys.ifPresent(pair -> asked.put("sign", pair.settings()));
        if (!hadSettings) {
            refuseEmpty();
        }
        String settings = hadSettings
                ? ""
                : new FirstSettings(
                                project,
                                request.registry,
                                request.rulesName,
                                sources(),
                                with(deployed, asked),
                                where -> new LatestReleases(where, storesFor, request.namesStore),
                                log)
                        .text();
        Optional<byte[]> extended = hadSettings ? extended(settingsFile, asked) : Optional.empty();
        Project described = hadSettings && extended.isEmpty()
                ? project
                : project.describedBy(
                        ProjectFile.parse(ProjectFile.NAME, extended.orElseGet(() -> settings.getBytes(UTF_8))));
        Optional<FirstTests> tests = described.file().checking().testPaths().isEmpty()
                ? FirstTests.of(described, deployments, log)
                : Optional.empty();
        // Only a plugin's build lets a first test be made, and fpub.yaml and the workflows must not depend on that.
        Optional<FirstTests> counted = tests.filter(first -> described.plugins().isEmpty()
                || first.text().isEmpty()
                || !first.folder().equals(TestFiles.USUAL_FOLDER));
        Optional<String> testsKey = counted.filter(
                        first -> !hadSettings || !first.folder().equals(TestFiles.USUAL_FOLDER))
                .map(first -> "tests: [" + first.folder() + "]");
        Map<Path, String> files = new LinkedHashMap<>();
        if (extended.isEmpty()) {
            files.put(settingsFile, settings + testsKey.map(key -> key + "\n").orElse(""));
        }
        FirstWorkflows workflows = new FirstWorkflows(
                project,
                described,
                request,
                counted.isPresent() || !described.tests().isEmpty(),
                log);
        tests.filter(first -> !first.text().isEmpty())
                .ifPresent(first ->
                        files.put(project.root().resolve(first.folder()).resolve(FirstTests.FILE), first.text()));
        List<Path> written = new ArrayList<>(keys.map(NewKeys::write).orElse(List.of()));
        extended.ifPresent(bytes -> {
            AtomicFile.replace(RealPath.of(settingsFile), Content.of(bytes));
            written.add(settingsFile);
        });
        files.forEach((file, text) -> create(file, text, log).ifPresent(written::add));
        written.addAll(workflows.write(/* startsSigning= */ extended.isPresent() && keys.isPresent()));

        if (hadSettings) {
            deployed.forEach((key, value) ->
                    log.notice("fpub.yaml exists, so add `" + key + ": " + YamlText.flow(value) + "` to it yourself"));
            testsKey.ifPresent(
                    key -> log.notice("add `" + key + "` to fpub.yaml, so that a failed test stops a release"));
            if (workflows.signs() && !described.file().sign().isRequired()) {
                log.notice("users demand a signature, so add `required: true` under `sign` in fpub.yaml");
            }
        }
        return written;
    }

    private static Map<String, Object> with(Map<String, Object> keys, Map<String, Object> more) {
        Map<String, Object> all = new LinkedHashMap<>(keys);
        all.putAll(more);
        return all;
    }

    /** An empty folder could become a plugin's or a project of rules, and fpub.yaml would settle that too early. */
    private void refuseEmpty() {
        if (project.isEmpty()
                && project.sources().isEmpty()
                && project.index().entries().isEmpty()
                && deployed.isEmpty()
                && request.rulesName.isEmpty()
                && !Files.exists(project.root().resolve(FirstSettings.CATALOGUE))) {
            throw Failure.usage(
                    "there is nothing to set up here: no plugin, no plugin's sources, and no YAML files in rules/",
                    "For a new plugin, run `fpub init --plugin NAME`. For rules, put them into rules/ first, or give their name with --name.");
        }
    }

    /** The existing fpub.yaml with the keys that flags ask for and that it lacks, if there are any. */
    private Optional<byte[]> extended(Path file, Map<String, Object> asked) {
        byte[] bytes = Content.of(file).readDocument();
        Yaml top = YamlFile.parse(file.toString(), bytes, Failure.Kind.USAGE).mapping();
        List<String> lines = new ArrayList<>();
        asked.forEach((key, value) -> {
            if (!top.get(key).isPresent()
                    && !(top instanceof Yaml.Mapping mapping && mapping.layout() == Yaml.Layout.FLOW)) {
                lines.addAll(YamlText.field(key, value));
            } else if (!top.get(key).data().equals(value)) {
                log.notice("fpub.yaml exists, so put `" + key + ": " + YamlText.flow(value) + "` into it yourself");
            }
        });
        return lines.isEmpty()
                ? Optional.empty()
                : Optional.of(TextFile.toRewrite(file.toString(), bytes).withLines(lines));
    }

    /** The plugins to build. One that is built or listed, but whose sources do not show it, is taken to be built at the root. */
    private List<PluginSources> sources() {
        boolean listed = !project.plugins().isEmpty()
                || !project.entries(ArtifactType.PLUGIN).isEmpty();
        return !project.sources().isEmpty() || !listed
                ? project.sources()
                : List.of(PluginSources.assumed(RealPath.of(project.root()), ""));
    }

    static Optional<Path> create(Path file, String text, Log log) {
        if (AtomicFile.create(file, Content.of(text))) {
            return Optional.of(file);
        }
        log.notice(file + " exists, and was left as it is");
        return Optional.empty();
    }
}
