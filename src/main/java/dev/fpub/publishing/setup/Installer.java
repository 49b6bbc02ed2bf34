package dev.fpub.publishing.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What fetches artifacts for a Falco.
 *
 * @param falcoctl empty if the deployment runs none
 * @param placed the artifacts that arrive in another way: in Falco's image, or by the operator
 */
public record Installer(Optional<Falcoctl> falcoctl, List<Placed> placed) {
    public static final Installer NONE = new Installer(Optional.empty(), List.of());

    /**
     * falcoctl as an init container and a sidecar.
     *
     * @param config its falcoctl.yaml
     * @param installed the references of the init container; empty if there is none
     * @param followed those of the sidecar
     * @param rulesFolder where Falco finds the rules that are installed; empty if it does not share that volume
     */
    public record Falcoctl(
            Setting config,
            Optional<Setting> installed,
            List<Setting> followed,
            Optional<String> rulesFolder,
            Optional<String> pluginsFolder) {
        /** {@code installer} and {@code follower} are the containers. References among their arguments replace those of the file. */
        static Falcoctl of(
                Setting config,
                Optional<Setting> installer,
                Optional<Setting> follower,
                Optional<String> rulesFolder,
                Optional<String> pluginsFolder) {
            Setting settled = config;
            for (Setting argument :
                    installer.map(container -> container.get("args").items()).orElse(List.of())) {
                if (argument.text().startsWith("--resolve-deps=")) {
                    settled = settled.with(
                            "artifact.install.resolveDeps",
                            argument.saying(argument.text().replaceFirst(".*=", "")));
                }
            }
            return new Falcoctl(
                    settled,
                    installer.map(container -> references(container, config.get("artifact.install.refs"))),
                    follower.map(container -> references(container, config.get("artifact.follow.refs"))
                                    .oneOrMany())
                            .orElse(List.of()),
                    rulesFolder,
                    pluginsFolder);
        }

        private static Setting references(Setting container, Setting configured) {
            List<Setting> given = new ArrayList<>();
            boolean isValue = false;
            for (Setting argument : container.get("args").items()) {
                String text = argument.text();
                if (!isValue && !text.matches("-.*|artifact|install|follow")) {
                    given.add(argument);
                }
                isValue = text.startsWith("-")
                        && !text.matches(".*=.*|--(plain-http|no-verify|resolve-deps|verbose|disable-styling)|-v");
            }
            return given.isEmpty() ? configured : container.get("args").withItems(given);
        }
    }

    /** An artifact whose one file gets a fixed path. Its dependencies are not installed. */
    public record Placed(Setting reference, String path) {}

    /** The references that are installed before Falco starts. */
    public List<Setting> installed() {
        return Stream.concat(
                        falcoctl.flatMap(Falcoctl::installed).stream()
                                .flatMap(references -> references.oneOrMany().stream()),
                        placed.stream().map(Placed::reference))
                .toList();
    }

    /** Those, and the ones that are followed. */
    public List<Setting> references() {
        return Stream.concat(installed().stream(), falcoctl.stream().flatMap(tool -> tool.followed.stream()))
                .toList();
    }
}
