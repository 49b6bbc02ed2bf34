package dev.fpub.cli;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.publish.TagState;
import dev.fpub.publish.TagStatus;
import dev.fpub.publish.TagTarget;
import dev.fpub.release.TagRepair;
import dev.fpub.yaml.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show versions and floating tags; mend them, or yank a release.",
        description = "Only tags are written, so no digest changes.",
        footer = {
            "fpub tags ghcr.io/acme/plugin/hello",
            "fpub tags ghcr.io/acme/plugin/hello --repair --dry-run",
            "fpub tags ghcr.io/acme/plugin/hello --yank 1.3.0"
        })
final class TagsCommand implements Job {
    @Parameters(paramLabel = "REPO", description = "HOST/PATH.")
    private String repository;

    @Option(names = "--repair", description = "Put every floating tag where it belongs.")
    private boolean repair;

    @Option(
            names = "--yank",
            paramLabel = "VERSION",
            description = {"Move floating tags off this version for good.", "Its exact tag stays."})
    private @Nullable String yank;

    @Option(names = "--dry-run", description = "Print the moves, and write nothing.")
    private boolean dryRun;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Reference parsed = Reference.parse(repository);
        if (!parsed.isBare()) {
            throw Failure.usage("REPO has a tag or a digest", "Give " + parsed.repository() + " alone.");
        }
        Optional<Version> yanked = Optional.ofNullable(yank).map(Version::parse);
        TagRepair.Scope scope = repair ? TagRepair.Scope.ALL : TagRepair.Scope.YANKED;
        TagRepair job = new TagRepair(
                registry.connect(console).storesFor(parsed.repository().host()), parsed.repository(), console);
        TagRepair.Overview overview =
                !repair && yanked.isEmpty() ? job.show() : dryRun ? job.dryRun(yanked, scope) : job.run(yanked, scope);

        console.print(toJson(parsed.repository(), overview), lines(overview));
        overview.floatingTags().stream()
                .filter(each -> each.state() == TagStatus.State.STRANDED)
                .forEach(each -> console.notice(each.tag().name()
                        + " has no stable version left to point at; it moves with the next release in its range"));
        return 0;
    }

    private static JsonObject toJson(Repository repository, TagRepair.Overview overview) {
        Set<Version> versions = overview.state().versions().descendingSet();
        return new JsonObject()
                .put("repository", repository)
                .put("versions", versions)
                .put(
                        "yanked",
                        versions.stream().filter(overview.state()::isYanked).toList())
                .put(
                        "floatingTags",
                        overview.floatingTags().stream()
                                .map(TagsCommand::toJson)
                                .toList())
                .put("changed", overview.changed());
    }

    private static JsonObject toJson(TagStatus status) {
        return new JsonObject()
                .put("tag", status.tag().name())
                .put("points", status.points().flatMap(TagTarget::version).orElse(null))
                .put("digest", status.points().map(TagTarget::digest).orElse(null))
                .put("belongs", status.belongs().orElse(null))
                .put("status", status.state());
    }

    private static List<String> lines(TagRepair.Overview overview) {
        TagState state = overview.state();
        List<String> lines = new ArrayList<>();
        state.versions()
                .descendingSet()
                .forEach(version -> lines.add(version + (state.isYanked(version) ? " (yanked)" : "")));
        lines.addAll(List.of("", row("TAG", "POINTS AT", "BELONGS ON", "STATUS")));
        overview.floatingTags()
                .forEach(each -> lines.add(row(
                        each.tag().name(),
                        each.points().map(TagTarget::toString).orElse("-"),
                        each.belongs().map(Version::toString).orElse("-"),
                        each.state().toString())));
        return lines;
    }

    private static String row(String tag, String points, String belongs, String status) {
        return String.format(Locale.ROOT, "%-8s %-20s %-12s %s", tag, points, belongs, status);
    }
}
