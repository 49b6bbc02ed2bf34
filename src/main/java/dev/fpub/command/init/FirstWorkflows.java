package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.SignSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Writes the workflows of {@code fpub init}, and says what they still need. */
final class FirstWorkflows {
    private final Project described;
    private final Scaffold.Request request;
    private final Log log;
    private final Path folder;
    private final List<OldWorkflow> old;
    private final Workflows workflows;

    /** {@code described} is the project with the fpub.yaml that it will have. */
    FirstWorkflows(Project project, Project described, Scaffold.Request request, boolean hasTests, Log log) {
        this.described = described;
        this.request = request;
        this.log = log;
        Path root = RealPath.of(project.root());
        Path top = project.checkout().map(Checkout::top).orElse(root);
        this.folder = project.root()
                .resolve(root.relativize(top))
                .resolve(".github/workflows")
                .normalize();
        this.old = OldWorkflow.in(folder, top, log);
        this.workflows = plan(project, top.relativize(root).toString(), hasTests);
    }

    boolean signs() {
        return workflows.signature().isPresent();
    }

    /** Returns the files that it wrote. An existing one is changed only to make it sign. */
    List<Path> write(boolean startsSigning) {
        List<Path> written = new ArrayList<>();
        workflows.all().forEach((name, template) -> {
            Path file = workflowFile(folder, name);
            String text = template.replace(Scaffold.ACTION_PLACEHOLDER, request.action());
            (startsSigning && name.equals(Workflows.RELEASE) ? signInWorkflow(file, text) : Optional.<Path>empty())
                    .or(() -> Scaffold.create(file, text, log))
                    .ifPresent(written::add);
        });
        old.forEach(workflow -> workflow.advice().ifPresent(log::notice));
        if (!written.isEmpty()) {
            adviseOnSecrets();
        }
        if (workflows.extras().contains(Workflows.Extra.UPDATE)
                && !Files.exists(described.root().resolve(LockFile.NAME))) {
            log.notice("run `fpub update` and commit fpub.lock, so that every machine checks against the same base");
        }
        adviseOnBuilds(workflows.builds());
        return written;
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

    private Workflows plan(Project project, String projectFolder, boolean hasTests) {
        Set<Workflows.Extra> extras = EnumSet.noneOf(Workflows.Extra.class);
        if (hasTests) {
            extras.add(Workflows.Extra.TESTS);
        }
        if (described.rulesfiles().stream()
                .flatMap(rules -> rules.deployment().base().orElse(List.of()).stream())
                .anyMatch(name -> RulesName.parse(name, described.root()).isPresent())) {
            extras.add(Workflows.Extra.UPDATE);
        }
        if (old.stream().noneMatch(workflow -> workflow.does(OldWorkflow.Deed.RUNS_GORELEASER))) {
            extras.add(Workflows.Extra.ANNOUNCEMENT);
        }
        if (described.file().sign().publicKey().isPresent()) {
            extras.add(Workflows.Extra.PUBLIC_KEY_IN_SETTINGS);
        }
        if (target().filter(base -> !(base + "/").startsWith("ghcr.io/")).isPresent()) {
            extras.add(Workflows.Extra.LOGIN);
        }
        return new Workflows(
                described.plugins().stream()
                        .map(plugin -> Build.of(plugin, described))
                        .toList(),
                projectFolder,
                request
                        .registry()
                        .filter(given ->
                                !request.registry().equals(described.file().registry())
                                        && described.file().equals(project.file()))
                        .map(given -> "registry: " + given)
                        .stream()
                        .toList(),
                signature(),
                extras);
    }

    /** What users demand, or else what fpub.yaml or an old workflow signs with. */
    private Optional<SignaturePolicy> signature() {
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

    private Optional<String> target() {
        return request.registry().or(described.file()::registry);
    }

    private void adviseOnSecrets() {
        if (request.action().equals(Scaffold.ACTION_PLACEHOLDER)) {
            log.notice("in the workflows, replace OWNER with the account that hosts fpub");
        }
        if (workflows.extras().contains(Workflows.Extra.LOGIN)) {
            log.notice("create the repository's secrets REGISTRY_USERNAME and REGISTRY_PASSWORD, with a login for "
                    + target().orElseThrow());
        }
        workflows
                .signature()
                .filter(any -> !request.signs())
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

    /** If another workflow has the usual name, the new one goes beside it, so that the two can be compared. */
    private static Path workflowFile(Path folder, String usual) {
        boolean isTaken = Stream.of(usual, usual.replace(".yaml", ".yml"))
                .flatMap(name -> SharedFile.read(folder.resolve(name)).stream())
                .anyMatch(bytes -> !new String(bytes, UTF_8).contains("fpub"));
        return folder.resolve(isTaken ? "fpub-" + usual : usual);
    }
}
