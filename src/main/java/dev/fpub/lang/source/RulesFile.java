package dev.fpub.lang.source;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.YamlFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A parsed rules file. One that is not YAML has no documents, and a finding that says why. */
public record RulesFile(
        String installedName, Content content, TextFile decoded, YamlFile yaml, Optional<Finding> syntaxError) {
    /** Falco reads control characters as any others. The parser refuses them, so it is given a sign in their place. */
    private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0B\\x0C\\x0E-\\x1F\\x7F-\\x84\\x86-\\x9F]");

    public static RulesFile parse(PackedFile file) {
        try {
            TextFile decoded = YamlFile.decode(file.origin(), file.content().readDocument(), Failure.Kind.REFUSED);
            YamlFile yaml = YamlFile.parse(
                    file.origin(), CONTROL.matcher(decoded.text()).replaceAll("\uFFFC"), Failure.Kind.REFUSED);
            return new RulesFile(file.name(), file.content(), decoded, yaml, Optional.empty());
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.REFUSED) {
                throw failure;
            }
            return new RulesFile(
                    file.name(),
                    file.content(),
                    TextFile.decode(new byte[0]),
                    new YamlFile(file.origin(), List.of(), List.of(), Map.of()),
                    Optional.of(failure.asFinding(FindingId.RULES_INVALID_YAML, Location.of(file.origin()))));
        }
    }

    public String text() {
        return decoded.text();
    }
}
