package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.command.check.Validation;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.project.Globs;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The job of {@code fpub init}: writes fpub.yaml, the workflows and a first test, and says what is left to do.
 *
 * @param deployed the keys that follow from the deployment that the rules were lifted from
 */
public record Scaffold(
        Project project,
        Optional<String> registry,
        Optional<String> rulesName,
        Map<String, Object> deployed,
        Validation validation,
        Log log) {
    public static final String ACTION_PLACEHOLDER = "OWNER/fpub@v1";
    private static final String FALCOCTL_PUSH = "registry push";
    private static final Pattern OLD_PUBLISHER = Pattern.compile("falcoctl|goreleaser");

    /** Writes the files that do not exist, and returns those. */
    public List<Path> write(String action) {
        project.index().valid();
        List<PluginSources> sources = sources();
        boolean hadSettings = Files.exists(project.root().resolve(ProjectFile.NAME));
        String settings =
                hadSettings ? "" : new FirstSettings(project, registry, rulesName, sources, deployed, log).text();
        Optional<String> target = hadSettings
                ? registry.or(project.file()::registry)
                : ProjectFile.parse(ProjectFile.NAME, settings.getBytes(UTF_8)).registry();

        Project described = hadSettings
                ? project
                : project.describedBy(ProjectFile.parse(ProjectFile.NAME, settings.getBytes(UTF_8)));
        Optional<FirstTests> tests = described.file().checking().tests().isEmpty()
                ? FirstTests.of(described, validation, log)
                : Optional.empty();
        boolean hasPublishedBase = described.rulesfiles().stream()
                .flatMap(rules -> rules.validation().base().orElse(List.of()).stream())
                .anyMatch(name -> RulesName.parse(name, project.root()).isPresent());
        String testsKey = tests.map(first -> "tests: [" + first.folder() + "]").orElse("");
        Path root = RealPath.of(project.root());
        Path top = project.checkout().map(Checkout::top).orElse(root);
        Path folder = project.root()
                .resolve(root.relativize(top))
                .resolve(".github/workflows")
                .normalize();
        Workflows workflows = new Workflows(
                sources,
                top.relativize(root).toString(),
                registry
                        .filter(given ->
                                hadSettings && !registry.equals(project.file().registry()))
                        .map(given -> "registry: " + given)
                        .stream()
                        .toList(),
                target.filter(base -> !(base + "/").startsWith("ghcr.io/")).isPresent()
                        ? Workflows.Login.SECRETS
                        : Workflows.Login.OWN_TOKEN);

        nameOldWorkflows(folder);
        Stream<Map.Entry<Path, String>> firstTest = tests.stream()
                .filter(first -> !first.text().isEmpty())
                .map(first -> Map.entry(project.root().resolve(first.folder()).resolve(FirstTests.FILE), first.text()));
        List<Path> written = Stream.concat(
                        Stream.of(
                                Map.entry(
                                        project.root().resolve(ProjectFile.NAME),
                                        settings + (tests.isPresent() ? testsKey + "\n" : "")),
                                Map.entry(
                                        workflowFile(folder, "release.yaml"),
                                        workflows.release().replace(ACTION_PLACEHOLDER, action)),
                                Map.entry(
                                        workflowFile(folder, "check.yaml"),
                                        workflows.check().replace(ACTION_PLACEHOLDER, action))),
                        Stream.concat(
                                Stream.of(folder)
                                        .filter(any -> hasPublishedBase)
                                        .map(any -> Map.entry(
                                                workflowFile(folder, "update.yaml"),
                                                workflows.update().replace(ACTION_PLACEHOLDER, action))),
                                firstTest))
                .flatMap(file -> create(file.getKey(), file.getValue()).stream())
                .toList();
        if (written.stream().anyMatch(file -> file.startsWith(folder))) {
            if (action.equals(ACTION_PLACEHOLDER)) {
                log.notice("in the workflows, replace OWNER with the account that hosts fpub");
            }
            if (workflows.login() == Workflows.Login.SECRETS) {
                log.notice("create the repository's secrets REGISTRY_USERNAME and REGISTRY_PASSWORD, with a login for "
                        + target.orElseThrow());
            }
        }
        if (hadSettings) {
            deployed.forEach((key, value) ->
                    log.notice("fpub.yaml exists, so add `" + key + ": " + YamlText.flow(value) + "` to it yourself"));
        }
        if (hasPublishedBase && !Files.exists(project.root().resolve(LockFile.NAME))) {
            log.notice("run `fpub update` and commit fpub.lock, so that every machine checks against the same base");
        }
        if (hadSettings && tests.isPresent()) {
            log.notice("add `" + testsKey + "` to fpub.yaml, so that a failed test stops a release");
        }
        if (!hadSettings && described.file().specs().containsKey(ArtifactType.PLUGIN)) {
            log.notice(
                    "`init-config` in fpub.yaml makes check, build and push run the plugin's code: they call plugin_init with that configuration, and then plugin_destroy. Put a real configuration there, or remove the key if the plugin cannot start in CI");
        }
        nameUnbuilt(sources);
        return written;
    }

    private void nameUnbuilt(List<PluginSources> sources) {
        if (sources.isEmpty() || !Conventions.plugin(project.root()).isEmpty()) {
            return;
        }
        sources.stream()
                .map(PluginSources::library)
                .filter(library ->
                        Globs.find(project.root(), library, Location.NOWHERE).isEmpty())
                .forEach(library -> log.notice(
                        "found a plugin's sources; build it before `fpub check`, which looks for " + library));
    }

    /** The plugins to build. One that is built or listed, but whose sources do not show it, is taken to be built at the root. */
    private List<PluginSources> sources() {
        Path root = RealPath.of(project.root());
        List<PluginSources> found = PluginSources.below(root);
        boolean listed = !project.plugins().isEmpty()
                || !project.entries(ArtifactType.PLUGIN).isEmpty();
        if (project.file().specs().containsKey(ArtifactType.PLUGIN)
                && project.plugins().isEmpty()) {
            return List.of();
        }
        return !found.isEmpty() || !listed
                ? found
                : List.of(PluginSources.at(root, root)
                        .orElse(new PluginSources("", PluginSources.Tool.MAKE, "make", "lib*.so")));
    }

    private Optional<Path> create(Path file, String text) {
        if (AtomicFile.create(file, Content.of(text.getBytes(UTF_8)))) {
            return Optional.of(file);
        }
        log.notice(file + " exists, and was left as it is");
        return Optional.empty();
    }

    /** If another workflow has the usual name, the new one goes beside it, so that the two can be compared. */
    private static Path workflowFile(Path folder, String usual) {
        return text(folder.resolve(usual))
                        .filter(text -> !text.contains("fpub"))
                        .isPresent()
                ? folder.resolve("fpub-" + usual)
                : folder.resolve(usual);
    }

    private void nameOldWorkflows(Path folder) {
        for (Path file : Globs.find(folder, "*.{yaml,yml}", Location.NOWHERE)) {
            String workflow = text(file).orElse("");
            if (!workflow.contains("fpub") && publishes(workflow)) {
                String tool =
                        workflow.contains("goreleaser") && !workflow.contains("falcoctl") ? "GoReleaser" : "falcoctl";
                log.notice(
                        file + " also publishes, with " + tool
                                + ", and would publish the same tag before fpub has checked it. Before your next tag, delete that workflow or remove those steps");
            }
        }
    }

    private boolean publishes(String workflow) {
        boolean runsForReleases = workflow.matches("(?s).*\\b(tags|release):.*");
        boolean pushesThroughMake = workflow.contains("make")
                && text(project.root().resolve("Makefile")).orElse("").contains(FALCOCTL_PUSH);
        return workflow.contains(FALCOCTL_PUSH)
                || (runsForReleases
                        && (pushesThroughMake || OLD_PUBLISHER.matcher(workflow).find()));
    }

    private static Optional<String> text(Path file) {
        return SharedFile.read(file).map(bytes -> new String(bytes, UTF_8));
    }
}
