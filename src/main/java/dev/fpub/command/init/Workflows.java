package dev.fpub.command.init;

import static dev.fpub.base.yaml.YamlText.scalar;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Resources;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.registry.oci.Platform;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The GitHub workflows that {@code fpub init} writes, from the templates in {@code workflows/}. One plugin's build is
 * written out. Several are built from the matrix of {@code fpub list}, so that a job builds only what it needs.
 *
 * @param folder the project's path from the top of its repository; empty text for the top itself
 * @param inputs the lines that every use of the Action has under {@code with}
 * @param signature how releases are signed, if they are
 */
record Workflows(
        List<Build> builds,
        String folder,
        List<String> inputs,
        Optional<SignaturePolicy> signature,
        Set<Extra> extras) {
    static final String RELEASE = "release.yaml";

    private static final Pattern SLOT = Pattern.compile("(?m)^( *)@([\\w-]+)\n");

    private static final String FIND_LIBRARIES = "grep -rl --include='*.so' plugin_get_required_api_version .";

    /** What only some projects' workflows have. */
    enum Extra {
        /** The registry is not GitHub's, so the login comes from secrets. */
        LOGIN,
        TESTS,
        /** A weekly report on the base. */
        UPDATE,
        /** fpub.yaml says where the public key is, so the workflow need not. */
        PUBLIC_KEY_IN_SETTINGS,
        /** No other workflow has GoReleaser make the GitHub release. */
        ANNOUNCEMENT
    }

    private enum Purpose {
        RELEASE,
        CHECK,
        UPDATE
    }

    /** By their file names. */
    Map<String, String> all() {
        Map<String, String> files = new LinkedHashMap<>();
        Stream.of(Purpose.values())
                .filter(purpose -> purpose != Purpose.UPDATE || extras.contains(Extra.UPDATE))
                .forEach(purpose -> {
                    String name = purpose.name().toLowerCase(Locale.ROOT);
                    files.put(name + ".yaml", filled(name, slots(purpose)));
                });
        return files;
    }

    private Map<String, String> slots(Purpose purpose) {
        Map<String, String> slots = new HashMap<>();
        slots.put("working-directory", folder.isEmpty() ? "" : "working-directory: " + scalar(folder) + "\n");
        slots.put(
                "inputs",
                slots.get("working-directory")
                        + inputs.stream().map(line -> line + "\n").collect(joining())
                        + (extras.contains(Extra.LOGIN) ? template("login") : ""));
        if (!extras.contains(Extra.LOGIN)) {
            slots.putAll(Map.of("packages-write", "packages: write\n", "packages-read", "packages: read\n"));
        }
        if (builds.size() > 1 && purpose == Purpose.CHECK) {
            slots.put("changed", "--changed-since=origin/${{ github.base_ref }}\n");
            slots.put("changed-args", "args: " + slots.get("changed"));
        }
        if (purpose == Purpose.RELEASE) {
            slots.put("version", template("version"));
            signature.ifPresent(policy -> slots.putAll(signing(policy)));
        }
        if (extras.contains(Extra.TESTS)) {
            slots.put("test", filled("test", slots));
        }
        if (builds.size() == 1) {
            slots.putAll(ofOne(builds.get(0), purpose, slots));
        } else if (!builds.isEmpty()) {
            slots.putAll(ofSeveral(slots));
        }
        return slots;
    }

    private Map<String, String> signing(SignaturePolicy policy) {
        return policy.key().isEmpty()
                ? Map.of(
                        "id-token",
                        "id-token: write # keyless signing\n",
                        "cosign",
                        template("cosign"),
                        "signing",
                        "sign-keyless: true\n")
                : Map.of(
                        "signing",
                        "sign-key: ${{ secrets.SIGNING_KEY }}\n"
                                + (extras.contains(Extra.PUBLIC_KEY_IN_SETTINGS)
                                        ? ""
                                        : "public-key: " + scalar(policy.key()) + "\n"),
                        "key-password",
                        template("key-password"));
    }

    private Map<String, String> ofOne(Build build, Purpose purpose, Map<String, String> shared) {
        Map<String, String> slots = new HashMap<>(shared);
        List<String> architectures =
                build.platforms().stream().map(Platform::architecture).toList();
        slots.put(
                "platforms",
                architectures.stream()
                        .map(arch -> "- {arch: " + arch + ", runner: ubuntu-24.04"
                                + (arch.equals("arm64") ? "-arm" : "") + "}\n")
                        .collect(joining()));
        slots.put("build-steps", steps(build, purpose));
        String job = filled("build-job", slots)
                .replace("@image", scalar(build.image()))
                .replace("@collect", scalar("mkdir \"$RUNNER_TEMP/built\" && " + collect(build)));
        boolean announces = purpose == Purpose.RELEASE
                && extras.contains(Extra.ANNOUNCEMENT)
                && build.sources().tool() == PluginSources.Tool.GORELEASER;
        return Map.of(
                "build-job",
                job,
                "needs",
                "needs: build\n",
                "download",
                architectures.stream()
                        .map(arch -> template("download")
                                .replace("@path", scalar(fromTop("dist/linux-" + arch)))
                                .replace("@arch", arch))
                        .collect(joining()),
                "goreleaser-job",
                announces
                        ? template("goreleaser-job")
                                .replace(
                                        "@module",
                                        scalar(fromTop(
                                                build.sources().goModule().orElseThrow())))
                                .replace(
                                        "@folder",
                                        scalar(fromTop(build.sources().folder())))
                        : "");
    }

    /** Copies the files that fpub.yaml names, or else every plugin that is there after the build. */
    private static String collect(Build build) {
        List<String> named = build.platforms().stream()
                .flatMap(platform -> build.library(platform).stream())
                .distinct()
                .toList();
        if (named.isEmpty()) {
            return FIND_LIBRARIES + " | xargs -d '\\n' cp --parents -t \"$RUNNER_TEMP/built\"";
        }
        String libraries = named.size() == 1
                ? glob(named.get(0))
                : build.platforms().stream()
                        .map(platform -> "${{ matrix.arch == '" + platform.architecture() + "' && '"
                                + build.library(platform).orElse("") + "' || '' }}")
                        .collect(joining());
        return "cp --parents " + libraries + " \"$RUNNER_TEMP/built\"";
    }

    private String steps(Build build, Purpose purpose) {
        PluginSources sources = build.sources();
        String path = scalar(fromTop(sources.folder()));
        String setup = sources.goModule()
                        .map(module -> template("setup-go").replace("@module", scalar(fromTop(module))))
                        .orElse("")
                + (sources.tool() == PluginSources.Tool.CARGO ? template("setup-rust") : "");
        if (sources.tool() == PluginSources.Tool.GORELEASER && build.command().equals(sources.command())) {
            return setup
                    + filled(
                                    "goreleaser-build",
                                    purpose == Purpose.RELEASE
                                            ? Map.of("current-tag", template("current-tag"))
                                            : Map.of())
                            .replace("@snapshot", purpose == Purpose.RELEASE ? "" : " --snapshot")
                            .replace("@folder", path);
        }
        return setup + "- name: Build the plugin\n  run: " + scalar(build.command()) + "\n"
                + (fromTop(sources.folder()).equals(".") ? "" : "  working-directory: " + path + "\n");
    }

    private Map<String, String> ofSeveral(Map<String, String> shared) {
        Map<String, String> slots = new HashMap<>(shared);
        String prefix = folder.isEmpty() ? "" : folder + "/";
        Predicate<PluginSources.Tool> isUsed =
                tool -> builds.stream().anyMatch(build -> build.sources().tool() == tool);
        slots.put(
                "setup",
                (builds.stream().anyMatch(build -> build.sources().goModule().isPresent())
                                ? onlyIf(
                                        "matrix.go != ''",
                                        template("setup-go").replace("@module", prefix + "${{ matrix.go }}"))
                                : "")
                        + (isUsed.test(PluginSources.Tool.CARGO)
                                ? onlyIf("matrix.tool == 'cargo'", template("setup-rust"))
                                : "")
                        + (isUsed.test(PluginSources.Tool.GORELEASER)
                                ? onlyIf("matrix.tool == 'goreleaser'", template("setup-goreleaser"))
                                : ""));
        return Map.of(
                "build-job",
                        filled("matrix-jobs", slots).replace("@prefix", prefix).replace("@find", FIND_LIBRARIES),
                "needs", template("matrix-needs"),
                "download", template("matrix-download").replace("@path", scalar(fromTop("dist"))));
    }

    private static String onlyIf(String condition, String steps) {
        return steps.replaceAll("(?m)^- .*\n", "$0  if: " + condition + "\n");
    }

    private String fromTop(String path) {
        String joined = Stream.of(folder, path).filter(part -> !part.isEmpty()).collect(joining("/"));
        return joined.isEmpty() ? "." : joined;
    }

    /** A shell expands the wildcards, and takes all else as text. */
    private static String glob(String pattern) {
        return pattern.replaceAll("[^\\w./*?\\[\\]{},-]", "\\\\$0");
    }

    /** A line that is only {@code @name} takes that slot's lines at its own indentation, or goes if the slot is empty. */
    private static String filled(String name, Map<String, String> slots) {
        return SLOT.matcher(template(name))
                .replaceAll(slot -> Matcher.quoteReplacement(
                        slots.getOrDefault(slot.group(2), "").replaceAll("(?m)^(?=.)", slot.group(1))));
    }

    private static String template(String name) {
        return Resources.text("workflows/" + name + ".template");
    }
}
