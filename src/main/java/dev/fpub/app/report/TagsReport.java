package dev.fpub.app.report;

import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.tags.TagRepair;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.TagStatus;
import dev.fpub.publishing.publish.TagTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A repository's versions and the tags that move, as {@code fpub tags} prints them. */
public record TagsReport(TagRepair.Overview overview) {

    public JsonObject toJson() {
        Set<Version> versions = overview.state().versions().descendingSet();
        return new JsonObject()
                .put("repository", overview.repository())
                .put("versions", versions)
                .put(
                        "yanked",
                        versions.stream().filter(overview.state()::isYanked).toList())
                .putUnlessEmpty(
                        "yankReasons",
                        overview.reasons().entrySet(),
                        each -> new JsonObject().put("version", each.getKey()).put("reason", each.getValue()))
                .putUnlessEmpty(
                        "incomplete", List.copyOf(overview.state().incomplete().keySet()))
                .put("floatingTags", floating().map(Row::toJson).toList())
                .put("channelTags", channels().map(Row::toJson).toList())
                .put("changed", overview.changed());
    }

    public List<String> lines() {
        TagState state = overview.state();
        List<String> lines = new ArrayList<>();
        state.versions().descendingSet().forEach(version -> lines.add(version + remark(version)));
        lines.addAll(List.of("", row("TAG", "POINTS AT", "BELONGS ON", "STATUS")));
        floating().forEach(each -> lines.add(each.line()));
        if (!overview.channels().isEmpty()) {
            lines.addAll(List.of("", row("CHANNEL", "POINTS AT", "BELONGS ON", "STATUS")));
            channels().forEach(each -> lines.add(each.line()));
        }
        return lines;
    }

    private String remark(Version version) {
        if (overview.state().isYanked(version)) {
            return " (yanked"
                    + Optional.ofNullable(overview.reasons().get(version))
                            .map(reason -> ": " + reason)
                            .orElse("") + ")";
        }
        return Optional.ofNullable(overview.state().incomplete().get(version))
                .map(need -> " (incomplete: " + need + " is missing)")
                .orElse("");
    }

    private Stream<Row> floating() {
        return overview.floatingTags().stream()
                .map(each -> new Row(each.tag().name(), each.points(), each.belongs(), each.state()));
    }

    private Stream<Row> channels() {
        return overview.channels().stream()
                .map(each -> new Row(each.tag(), Optional.of(each.points()), each.belongs(), each.state()));
    }

    private static String row(String tag, String points, String belongs, String status) {
        return String.format(Locale.ROOT, "%-8s %-20s %-12s %s", tag, points, belongs, status);
    }

    private record Row(String tag, Optional<TagTarget> points, Optional<Version> belongs, TagStatus.State state) {
        JsonObject toJson() {
            return new JsonObject()
                    .put("tag", tag)
                    .put("points", points.flatMap(TagTarget::version))
                    .put("digest", points.map(TagTarget::digest))
                    .put("belongs", belongs)
                    .put("status", state);
        }

        String line() {
            return row(
                    tag,
                    points.map(TagTarget::toString).orElse("-"),
                    belongs.map(Version::toString).orElse("-"),
                    state.toString());
        }
    }
}
