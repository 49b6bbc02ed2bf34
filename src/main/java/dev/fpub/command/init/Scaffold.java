package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;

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
        Path root = RealPath.of(project.root());
        Path top = project.checkout().map(Checkout::top).orElse(root);
        Path folder = project.root()
                .resolve(root.relativize(top))
                .resolve(".github/workflows")
                .normalize();
        List<OldWorkflow> old = OldWorkflow.in(folder, top, log);
        Workflows workflows = workflows(
                described,
                top.relativize(root).toString(),
                counted.isPresent() || !described.tests().isEmpty(),
                old);
        workflows
                .all()
                .forEach((name, text) ->
                        files.put(workflowFile(folder, name), text.replace(ACTION_PLACEHOLDER, request.action)));
        tests.filter(first -> !first.text().isEmpty())
                .ifPresent(first ->
                        files.put(project.root().resolve(first.folder()).resolve(FirstTests.FILE), first.text()));
        List<Path> written = new ArrayList<>(keys.map(NewKeys::write).orElse(List.of()));
        extended.ifPresent(bytes -> {
            AtomicFile.replace(RealPath.of(settingsFile), Content.of(bytes));
            written.add(settingsFile);
        });
        if (extended.isPresent() && keys.isPresent()) {
            Path release = workflowFile(folder, Workflows.RELEASE);
            signInWorkflow(release, requireNonNull(files.get(release))).ifPresent(file -> {
                files.remove(file);
                written.add(file);
            });
        }
        files.forEach((file, text) -> create(file, text, log).ifPresent(written::add));

        old.forEach(workflow -> workflow.advice().ifPresent(log::notice));
        if (written.stream().anyMatch(file -> file.startsWith(folder))) {
            adviseOnWorkflows(workflows, described);
        }
        if (hadSettings) {
            deployed.forEach((key, value) ->
                    log.notice("fpub.yaml exists, so add `" + key + ": " + YamlText.flow(value) + "` to it yourself"));
            testsKey.ifPresent(
                    key -> log.notice("add `" + key + "` to fpub.yaml, so that a failed test stops a release"));
            if (workflows.signature().isPresent() && !described.file().sign().isRequired()) {
                log.notice("users demand a signature, so add `required: true` under `sign` in fpub.yaml");
            }
        }
        if (workflows.extras().contains(Workflows.Extra.UPDATE)
                && !Files.exists(project.root().resolve(LockFile.NAME))) {
            log.notice("run `fpub update` and commit fpub.lock, so that every machine checks against the same base");
        }
        adviseOnBuilds(workflows.builds());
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

    /** Makes an existing workflow sign, if that only adds lines to it. Returns the file if it did. */
    private Optional<Path> signInWorkflow(Path file, String signing) {
        Optional<List<String>> old = SharedFile.read(file)
                .map(bytes -> TextFile.decode(bytes).text().lines().toList());
        if (old.isEmpty()) {
            return Optional.empty();
        }
        String action = old.get().stream()
                .filter(line -> line.matches("\\s*- uses: \\S*/fpub@.*"))
                .findFirst()
                .orElse("");
        String text = action.isEmpty()
                ? signing
                : signing.replaceFirst("(?m)^\\s*- uses: \\S*/fpub@.*$", Matcher.quoteReplacement(action));
        if (!text.lines()
                .filter(line -> !line.matches("\\s*(sign-key: .*|env:|COSIGN_PASSWORD: .*)"))
                .toList()
                .equals(old.get())) {
            log.notice(
                    "in " + file
                            + ", give fpub's Action the input `sign-key: ${{ secrets.SIGNING_KEY }}`, and the variable COSIGN_PASSWORD if the key has a password");
            return Optional.empty();
        }
        AtomicFile.replace(file, Content.of(text));
        return Optional.of(file);
    }

    private Workflows workflows(Project described, String folder, boolean hasTests, List<OldWorkflow> old) {
        Set<Workflows.Extra> extras = EnumSet.noneOf(Workflows.Extra.class);
        if (hasTests) {
            extras.add(Workflows.Extra.TESTS);
        }
        if (described.rulesfiles().stream()
                .flatMap(rules -> rules.deployment().base().orElse(List.of()).stream())
                .anyMatch(name -> RulesName.parse(name, project.root()).isPresent())) {
            extras.add(Workflows.Extra.UPDATE);
        }
        if (old.stream().noneMatch(workflow -> workflow.does(OldWorkflow.Deed.RUNS_GORELEASER))) {
            extras.add(Workflows.Extra.ANNOUNCEMENT);
        }
        if (described.file().sign().publicKey().isPresent()) {
            extras.add(Workflows.Extra.PUBLIC_KEY_IN_SETTINGS);
        }
        if (target(described)
                .filter(base -> !(base + "/").startsWith("ghcr.io/"))
                .isPresent()) {
            extras.add(Workflows.Extra.LOGIN);
        }
        return new Workflows(
                described.plugins().stream()
                        .map(plugin -> Build.of(plugin, described))
                        .toList(),
                folder,
                request
                        .registry
                        .filter(given ->
                                !request.registry.equals(described.file().registry())
                                        && described.file().equals(project.file()))
                        .map(given -> "registry: " + given)
                        .stream()
                        .toList(),
                signature(described, old),
                extras);
    }

    /** What users demand, or else what fpub.yaml or an old workflow signs with. */
    private static Optional<SignaturePolicy> signature(Project described, List<OldWorkflow> old) {
        SignSettings sign = described.file().sign();
        Optional<SignaturePolicy> demanded;
        try {
            demanded = described.demandedSignatures().stream().findFirst();
        } catch (Failure unnamed) {
            demanded = Optional.empty();
        }
        return demanded.or(() -> sign.publicKey().map(SignaturePolicy::ofKey))
                .or(() -> sign.method()
                                .map(SignSettings.Keyless.class::isInstance)
                                .orElseGet(() -> sign.isRequired()
                                        || old.stream()
                                                .anyMatch(workflow -> workflow.does(OldWorkflow.Deed.SIGNS)
                                                        && workflow.does(OldWorkflow.Deed.PUSHES)))
                        ? Optional.of(SignaturePolicy.keyless("", ""))
                        : Optional.empty());
    }

    private Optional<String> target(Project described) {
        return request.registry.or(described.file()::registry);
    }

    private void adviseOnWorkflows(Workflows workflows, Project described) {
        if (request.action.equals(ACTION_PLACEHOLDER)) {
            log.notice("in the workflows, replace OWNER with the account that hosts fpub");
        }
        if (workflows.extras().contains(Workflows.Extra.LOGIN)) {
            log.notice("create the repository's secrets REGISTRY_USERNAME and REGISTRY_PASSWORD, with a login for "
                    + target(described).orElseThrow());
        }
        workflows
                .signature()
                .filter(any -> !request.signs)
                .ifPresent(policy -> log.notice(
                        policy.key().isEmpty()
                                ? "the release workflow signs keyless"
                                        + (policy.identityPattern().isEmpty()
                                                ? ""
                                                : ", so its identity must match " + policy.identityPattern())
                                : "the release workflow signs, so create the secrets SIGNING_KEY and COSIGN_PASSWORD, for the key whose public half is "
                                        + policy.key()));
    }

    /** Says what the build files did not tell, and what must be built before a check. */
    private void adviseOnBuilds(List<Build> builds) {
        Function<Predicate<Build>, Optional<String>> folders = test -> Optional.of(
                        builds.stream().filter(test).map(Build::folder).collect(joining(", ")))
                .filter(text -> !text.isEmpty());
        Function<Predicate<Build>, Optional<String>> where = test -> folders.apply(test)
                .map(text -> text.equals(".")
                        ? ""
                        : builds.size() > 3 && builds.stream().allMatch(test) ? " for any plugin" : " in " + text);
        where.apply(build -> !build.isPlatformsKnown())
                .ifPresent(
                        place -> log.notice(
                                "no build file names the platforms" + place
                                        + ", so the workflows build for amd64 and arm64; to choose, write `build: {platforms: [linux/amd64]}` for the plugin in fpub.yaml, delete the new workflows and run init again"));

        long unbuilt =
                builds.stream().filter(build -> !build.plugin().isBuilt()).count();
        if (unbuilt > 0) {
            log.notice(
                    unbuilt == 1
                            ? "found a plugin's sources; build it before `fpub check`"
                            : "found the sources of " + unbuilt
                                    + " plugins that are not built; `fpub list` says how to build them, and `fpub check` goes on without them");
        }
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

    /** If another workflow has the usual name, the new one goes beside it, so that the two can be compared. */
    private static Path workflowFile(Path folder, String usual) {
        boolean isTaken = Stream.of(usual, usual.replace(".yaml", ".yml"))
                .flatMap(name -> SharedFile.read(folder.resolve(name)).stream())
                .anyMatch(bytes -> !new String(bytes, UTF_8).contains("fpub"));
        return folder.resolve(isTaken ? "fpub-" + usual : usual);
    }
}
