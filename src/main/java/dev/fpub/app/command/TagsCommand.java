package dev.fpub.app.command;

import dev.fpub.app.option.ArtifactArgument;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RollbackOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.EachArtifact;
import dev.fpub.app.report.TagsReport;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.command.tags.TagRepair;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Show versions, floating tags and channels; mend them.",
        description = "Only tags are written, so no digest changes.",
        footer = {
            "fpub tags",
            "fpub tags ghcr.io/acme/plugin/hello --repair --dry-run",
            "fpub tags hello-rules --yank 1.3.0"
        })
public final class TagsCommand implements CliCommand {
    @Mixin
    private ArtifactArgument artifact;

    @Option(names = "--repair", description = "Put every floating tag where it belongs.")
    private boolean repair;

    @Option(
            names = "--yank",
            paramLabel = "VERSION",
            description = {"Move one artifact's tags off this version.", "`fpub yank` does so for a whole release."})
    private Optional<String> yank = Optional.empty();

    @Option(names = "--dry-run", description = "Print the moves, and write nothing.")
    private boolean dryRun;

    @Mixin
    private RollbackOptions rollback;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        List<Reference> references = artifact.references(project, console);
        Repository first = references.get(0).repository();
        if (!references.get(0).isBare()) {
            throw Failure.usage("REF has a tag or a digest", "Give " + first + " alone.");
        }
        Optional<Version> yanked = yank.map(Version::parse);
        if (yanked.isPresent() && references.size() > 1) {
            throw Failure.usage(
                    "--yank is for one artifact, and the project has " + references.size(),
                    "Run `fpub yank " + yank.orElseThrow() + "`, or name one.");
        }
        if (yanked.isEmpty() && !rollback.isEmpty()) {
            throw Failure.usage("--to and --reason need --yank", "Add --yank VERSION, or leave them out.");
        }
        List<Address> siblings = projectOf(first, console);
        Stores stores = registry.connect(project.directory(), console).storesFor(first.host());

        List<EachArtifact.Part> parts = new ArrayList<>();
        for (Reference reference : references) {
            TagsReport report =
                    new TagsReport(new TagRepair(stores, reference.repository(), siblings, rollback.rollback(), console)
                            .run(new TagRepair.Request(yanked, repair, dryRun)));
            Stream<String> heading = references.size() > 1 ? Stream.of(reference.toString()) : Stream.empty();
            parts.add(new EachArtifact.Part(
                    report.toJson(),
                    Stream.concat(heading, report.lines().stream()).toList()));
        }

        console.printWithFindings(EachArtifact.spaced(parts));
        return 0;
    }

    /** The artifacts of the project in this folder, if the repository is one of them. A reference runs no plugin. */
    private List<Address> projectOf(Repository repository, Console console) {
        try {
            ContentReader reader =
                    artifact.isReference() ? project.inertReader(console) : project.loadingReader(console);
            List<Address> all = new AddressBook(project.destinations(project.open(Optional.empty(), reader, console)))
                    .of(List.of());
            return all.stream().anyMatch(address -> address.repository().equals(repository)) ? all : List.of();
        } catch (Failure noProject) {
            return List.of();
        }
    }
}
