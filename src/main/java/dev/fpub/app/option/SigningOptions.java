package dev.fpub.app.option;

import dev.fpub.publishing.project.SignSettings;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags with which {@code push} signs. */
@Grouped(FlagGroup.SIGNING)
public final class SigningOptions extends SignFormatOption {
    @Option(
            names = "--sign-key",
            paramLabel = "KEY",
            description = {"A cosign or PEM key: a path or env://NAME.", "Its password is COSIGN_PASSWORD."})
    private Optional<String> key = Optional.empty();

    @Option(names = "--sign-keyless", description = "Have cosign sign with a short-lived certificate.")
    private boolean keyless;

    @Option(
            names = "--public-key",
            paramLabel = "URL",
            description = {"Where users find the public key.", "It goes into the index's signature block."})
    private Optional<String> publicKey = Optional.empty();

    public SignSettings settings() {
        return SignSettings.ofFlags(key, keyless, publicKey).inFormats(formats());
    }
}
