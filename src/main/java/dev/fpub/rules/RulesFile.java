package dev.fpub.rules;

import dev.fpub.artifact.PackedFile;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.yaml.YamlFile;
import java.util.List;
import java.util.Optional;

/** A parsed rules file. One that is not YAML has no documents, and a finding that says why. */
public record RulesFile(String installedName, String text, YamlFile yaml, Optional<Finding> fault) {
    public static RulesFile parse(PackedFile file) {
        try {
            String text = YamlFile.decode(file.origin(), file.content().readDocument(), Failure.Kind.REFUSED);
            return new RulesFile(
                    file.name(), text, YamlFile.parse(file.origin(), text, Failure.Kind.REFUSED), Optional.empty());
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.REFUSED) {
                throw failure;
            }
            return new RulesFile(
                    file.name(),
                    "",
                    new YamlFile(file.origin(), List.of(), List.of()),
                    Optional.of(failure.asFinding(FindingId.RULES_INVALID_YAML, Location.of(file.origin()))));
        }
    }
}
