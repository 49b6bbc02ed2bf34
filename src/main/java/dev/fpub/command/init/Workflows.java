package dev.fpub.command.init;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Resources;
import dev.fpub.publishing.project.PluginSources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The GitHub workflows that {@code fpub init} writes, from the templates in {@code workflows/}.
 *
 * @param folder the project's path from the top of its repository; empty text for the top itself
 * @param inputs the lines that every use of the Action has under {@code with}
 */
record Workflows(List<PluginSources> plugins, String folder, List<String> inputs, Login login) {
    private static final Pattern SLOT = Pattern.compile("(?m)^( *)@([\\w-]+)\n");

    /** How the workflows log in to the registry. */
    enum Login {
        OWN_TOKEN,
        SECRETS
    }

    private enum Purpose {
        RELEASE,
        CHECK
    }

    String release() {
        Map<String, String> slots = shared(Purpose.RELEASE);
        if (!plugins.isEmpty()) {
            slots.put("working-directory", folder.isEmpty() ? "" : "working-directory: " + folder + "\n");
            slots.put(
                    "build-job",
                    filled("build-job", slots)
                            .replace(
                                    "@libraries",
                                    plugins.stream().map(PluginSources::library).collect(joining(" "))));
            slots.put("needs", "needs: build\n");
            slots.put("download", template("download").replace("@dist", fromTop("dist")));
        }
        plugins.stream()
                .filter(plugin -> plugin.tool() == PluginSources.Tool.GORELEASER)
                .findFirst()
                .ifPresent(plugin -> slots.put(
                        "goreleaser-job", template("goreleaser-job").replace("@folder", fromTop(plugin.folder()))));
        return filled("release", slots).replace("@image", image());
    }

    String check() {
        Map<String, String> slots = shared(Purpose.CHECK);
        slots.put("container", plugins.isEmpty() ? "" : "container: " + image() + "\n");
        return filled("check", slots);
    }

    String update() {
        Map<String, String> slots = shared(Purpose.CHECK);
        slots.put("container", plugins.isEmpty() ? "" : "container: " + image() + "\n");
        return filled("update", slots);
    }

    private Map<String, String> shared(Purpose purpose) {
        Map<String, String> slots = new HashMap<>();
        slots.put(
                "build-steps",
                plugins.stream().map(plugin -> steps(plugin, purpose)).collect(joining()));
        slots.put(
                "inputs",
                Stream.concat(
                                        Stream.of("working-directory: " + folder)
                                                .filter(any -> !folder.isEmpty()),
                                        inputs.stream())
                                .map(line -> line + "\n")
                                .collect(joining())
                        + (login == Login.SECRETS ? template("login") : ""));
        if (login == Login.OWN_TOKEN) {
            slots.putAll(Map.of("packages-write", "packages: write\n", "packages-read", "packages: read\n"));
        }
        return slots;
    }

    private String steps(PluginSources plugin, Purpose purpose) {
        String path = fromTop(plugin.folder());
        String go = template("setup-go").replace("@folder", path);
        String build = "- name: Build the plugin\n  run: " + plugin.command() + "\n"
                + (path.equals(".") ? "" : "  working-directory: " + path + "\n");
        return switch (plugin.tool()) {
            case GO -> go + build;
            case GORELEASER ->
                go
                        + filled(
                                        "goreleaser-build",
                                        purpose == Purpose.RELEASE
                                                ? Map.of("current-tag", template("current-tag"))
                                                : Map.of())
                                .replace("@snapshot", purpose == Purpose.RELEASE ? "" : " --snapshot")
                                .replace("@folder", path);
            case CARGO -> (uses(PluginSources.Tool.CMAKE) ? template("setup-rust") : "") + build;
            case CMAKE, MAKE -> build;
        };
    }

    /**
     * An image with glibc 2.31 or older, and with the build's tools. Debian 11's support has ended, so nothing is
     * installed from its package servers.
     */
    private String image() {
        if (uses(PluginSources.Tool.CMAKE)) {
            return "quay.io/pypa/manylinux_2_28";
        }
        return uses(PluginSources.Tool.CARGO) ? "rust:1-bullseye" : "buildpack-deps:bullseye";
    }

    private boolean uses(PluginSources.Tool tool) {
        return plugins.stream().anyMatch(plugin -> plugin.tool() == tool);
    }

    private String fromTop(String path) {
        String joined = Stream.of(folder, path).filter(part -> !part.isEmpty()).collect(joining("/"));
        return joined.isEmpty() ? "." : joined;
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
