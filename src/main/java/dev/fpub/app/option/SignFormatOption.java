package dev.fpub.app.option;

import dev.fpub.publishing.project.SignSettings;
import dev.fpub.registry.signing.Signature;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Option;

/** The flag that leaves bundles out, for a registry that cannot list them. */
@Grouped(FlagGroup.SIGNING)
public class SignFormatOption {
    @Option(names = "--sign-format", paramLabel = "FORMAT", description = "both (the default), or tag for no bundle.")
    private Optional<String> format = Optional.empty();

    public Optional<Set<Signature.Format>> formats() {
        return format.map(SignSettings::parseFormat);
    }
}
