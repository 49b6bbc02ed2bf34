package dev.fpub.command.verify;

import dev.fpub.lang.loader.Base;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.project.ArtifactSpec;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.BaseReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds what an entry's rules are loaded after: what the flag names, or what the artifact records, or what fpub.yaml says.
 *
 * @param project empty if the index is not this folder's
 */
public record VerifiedBase(BaseReader reader, List<String> given, Optional<ProjectFile> project) {
    Base of(Member member) {
        String host = member.entry().repository().host();
        if (!given.isEmpty()) {
            return reader.read(Optional.of(given), BaseReader.NamedBy.FLAG, List.of(), "");
        }
        Optional<List<String>> stated =
                project.flatMap(file -> stated(file, member.entry().name()));
        return BaseRules.of(member.artifact())
                .map(recorded -> {
                    // Files of the project are not recorded, and are loaded after what is published.
                    Optional<List<String>> files = stated.map(names -> names.stream()
                            .filter(name -> reader.locator().published(name).isEmpty())
                            .toList());
                    return Base.of(Stream.concat(
                                    recorded.stream()
                                            .flatMap(
                                                    base -> reader
                                                            .locator()
                                                            .read(base.pin().orElseThrow(), "")
                                                            .rules()
                                                            .files()
                                                            .stream()),
                                    reader.read(files, BaseReader.NamedBy.PROJECT, List.of(), "").files().stream())
                            .toList());
                })
                .orElseGet(() -> reader.read(stated, BaseReader.NamedBy.PROJECT, List.of(), host));
    }

    /** An index may list other people's rules too, for which a project that names its own has no base. */
    private static Optional<List<String>> stated(ProjectFile file, String name) {
        List<ArtifactSpec> specs = file.specs()
                .getOrDefault(ArtifactType.RULESFILE, List.of(ArtifactSpec.conventional(ArtifactType.RULESFILE)));
        return specs.stream()
                .filter(spec -> spec.naming().name().orElse(name).equals(name))
                .findFirst()
                .flatMap(spec -> spec.relations()
                        .deployment()
                        .or(file.checking().deployment())
                        .base())
                .filter(names -> !names.isEmpty());
    }
}
