package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.registry.oci.Reference;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Parameters;

/** The artifact that a command is about: a reference, or in a project a name or nothing. */
public final class ArtifactArgument {
    private static final Pattern IN_PROJECT = Pattern.compile("([^/:@]*)([:@][^/]*)?");

    @Parameters(
            arity = "0..1",
            paramLabel = "REF",
            description = {
                "HOST/PATH[:TAG|@DIGEST], or a project's NAME[:TAG].",
                "The default tag is latest. In a project, a version alone, or nothing, stands for all of its artifacts."
            })
    private String given = "";

    public boolean isReference() {
        return !IN_PROJECT.matcher(given).matches();
    }

    public List<Reference> references(ProjectOptions project, Console console) {
        Matcher parts = IN_PROJECT.matcher(
                Version.ofTag(given).map(version -> ":" + version).orElse(given));
        if (!parts.matches()) {
            return List.of(Reference.parse(given));
        }
        List<String> names = Stream.concat(
                        Stream.of(parts.group(1)).filter(name -> !name.isEmpty()), project.only().stream())
                .toList();
        return new AddressBook(project.destinations(project.open(console)))
                .of(names).stream()
                        .map(address ->
                                Reference.parse(address.repository() + Objects.requireNonNullElse(parts.group(2), "")))
                        .toList();
    }
}
