package dev.fpub.cli;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Publisher;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.publish.TagStatus;
import dev.fpub.publish.TagTarget;
import dev.fpub.release.TagRepair;
import dev.fpub.yaml.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show a repository's versions and floating tags; mend them, or roll a release back.",
        description = {"", "Only tags are written, so no digest changes.", ""},
        footer = {
            "  fpub tags ghcr.io/acme/plugin/hello",
            "  fpub tags ghcr.io/acme/plugin/hello --repair --dry-run",
            "  fpub tags ghcr.io/acme/plugin/hello --yank 1.3.0"
        })
final class TagsCommand implements Job {
    @Parameters(paramLabel = "REPO", description = "HOST/PATH.")
    private String repository;

    @Option(names = "--repair", description = "Put every floating tag where it belongs.")
    private boolean repair;

    @Option(
            names = "--yank",
            paramLabel = "VERSION",
            description = "Move floating tags off this version for good. Its exact tag stays.")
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
        TagReader reader = new TagReader(registry.connect(console)
                .open(parsed.repository(), Network.access(dryRun || (!repair && yanked.isEmpty()))));
        TagState state = reader.whole();
        if (state.tags().isEmpty()) {
            throw Failure.unavailable(
                    parsed.repository() + " has no tags, or was not found", "Check the repository's name.");
        }
        boolean changed = false;
        if (repair || yanked.isPresent()) {
            List<Plan> plans = new TagRepair(reader, state).plans(yanked, repair);
            changed = PushResult.of(
                            plans,
                            Optional.empty(),
                            dryRun,
                            () -> new Publisher(console).apply(plans, plan -> false),
                            console)
                    .outcomes()
                    .stream()
                    .anyMatch(Outcome::changed);
            state = dryRun ? state : reader.whole();
        }
        print(parsed.repository(), state, TagStatus.survey(reader, state), changed, console);
        return 0;
    }

    private static void print(
            Repository repository, TagState state, List<TagStatus> statuses, boolean changed, Console console) {
        List<String> lines = new ArrayList<>();
        state.versions()
                .descendingSet()
                .forEach(version -> lines.add(version + (state.isYanked(version) ? " (yanked)" : "")));
        lines.addAll(List.of("", row("TAG", "POINTS AT", "BELONGS ON", "STATUS")));
        statuses.forEach(each -> lines.add(row(
                each.tag().name(),
                each.points().map(TagTarget::toString).orElse("-"),
                each.belongs().map(Version::toString).orElse("-"),
                each.status().toString())));
        console.result(
                new JsonObject()
                        .put("repository", repository)
                        .put("versions", state.versions().descendingSet())
                        .put(
                                "yanked",
                                state.versions().descendingSet().stream()
                                        .filter(state::isYanked)
                                        .toList())
                        .put(
                                "floatingTags",
                                statuses.stream()
                                        .map(each -> new JsonObject()
                                                .put("tag", each.tag().name())
                                                .put(
                                                        "points",
                                                        each.points()
                                                                .flatMap(TagTarget::version)
                                                                .orElse(null))
                                                .put(
                                                        "digest",
                                                        each.points()
                                                                .map(TagTarget::digest)
                                                                .orElse(null))
                                                .put("belongs", each.belongs().orElse(null))
                                                .put("status", each.status()))
                                        .toList())
                        .put("changed", changed),
                lines);
        statuses.stream()
                .filter(each -> each.status() == TagStatus.State.STRANDED)
                .forEach(each -> console.notice(each.tag().name()
                        + " has no stable version left to point at; it moves with the next release in its range"));
    }

    private static String row(String tag, String points, String belongs, String status) {
        return String.format(Locale.ROOT, "%-8s %-20s %-12s %s", tag, points, belongs, status);
    }
}
