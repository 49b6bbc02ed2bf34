package dev.fpub.command.init;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.registry.signing.CosignKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The key pair of {@code fpub init --sign}. One that the folder already has is kept. */
record NewKeys(Project project, Map<String, String> environment, Log log) {
    static final String PRIVATE = "cosign.key";
    private static final String PUBLIC = "cosign.pub";

    /** Throws if the project signs in another way, or has only half of a pair. */
    NewKeys {
        SignSettings sign = project.file().sign();
        if (sign.method()
                        .filter(way -> !way.equals(new SignSettings.Key(PRIVATE)))
                        .isPresent()
                || (!Files.exists(project.root().resolve(PRIVATE))
                        && project.index().entries().stream()
                                .anyMatch(entry -> entry.signature().isPresent()))) {
            throw Failure.usage(
                    "this project is signed already, and its users would refuse a new key", "Leave --sign out.");
        }
        if (Files.exists(project.root().resolve(PRIVATE))
                != Files.exists(project.root().resolve(PUBLIC))) {
            throw Failure.usage(
                    "this folder has only one of " + PRIVATE + " and " + PUBLIC,
                    "Put the other half beside it. To make a new pair, move it away.");
        }
    }

    /** The value of {@code sign} in fpub.yaml. */
    Map<String, Object> settings() {
        return YamlText.mapping(
                Map.entry("key", PRIVATE),
                Map.entry(
                        "public-key",
                        project.urlOnGitHub(project.root().resolve(PUBLIC)).orElse(PUBLIC)),
                Map.entry("required", true));
    }

    List<Path> write() {
        // The key is ignored before it exists, so that no `git add` can come between.
        List<Path> written =
                new ArrayList<>(GitIgnore.add(project.root(), PRIVATE).stream().toList());
        Path secret = project.root().resolve(PRIVATE);
        if (Files.exists(secret)) {
            return written;
        }
        String password = environment.getOrDefault("COSIGN_PASSWORD", "");
        CosignKeys keys = CosignKeys.generate(password);
        try {
            Files.writeString(
                    Files.createFile(
                            secret, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
                    keys.privateKey());
        } catch (IOException e) {
            throw Failure.disk("write", secret, e);
        }
        written.add(secret);
        Scaffold.create(project.root().resolve(PUBLIC), keys.publicKey(), log).ifPresent(written::add);
        log.notice("git ignores " + PRIVATE + ", so keep a copy somewhere safe. "
                + (password.isEmpty()
                        ? "It has no password, since COSIGN_PASSWORD is not set. For the release workflow, create the repository's secret SIGNING_KEY, as with `gh secret set SIGNING_KEY < "
                                + PRIVATE + "`"
                        : "For the release workflow, create the repository's secrets SIGNING_KEY and COSIGN_PASSWORD, as with `gh secret set SIGNING_KEY < "
                                + PRIVATE + "` and `gh secret set COSIGN_PASSWORD`"));
        if (project.urlOnGitHub(secret).isEmpty()) {
            log.notice(
                    "your users' falcoctl will look for " + PUBLIC
                            + " in the folder that it runs in. Once that file has a URL, put the URL under sign.public-key in fpub.yaml");
        }
        return written;
    }
}
