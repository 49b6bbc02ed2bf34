package dev.fpub.command.yank;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.FileChanges;
import dev.fpub.publishing.follow.Install;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.remote.PublishedRelease;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a yank cannot do for those who have installed one of its artifacts. */
record RollbackAdvice(PublishedRelease.Member yanked, Version version, Retagging after, boolean isPlainHttp, Log log) {
    private String install(Version good) {
        return "`falcoctl artifact install " + yanked.name() + ":" + good + (isPlainHttp ? " --plain-http`" : "`");
    }

    List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        List<String> stranded = after.stranded();
        if (!stranded.isEmpty()) {
            sentences.add(
                    yanked.name() + ": " + String.join(", ", stranded) + (stranded.size() == 1 ? " has" : " have")
                            + " no other version to go to. Those who follow that must choose another tag, or wait for a fixed release.");
        }
        Optional<Version> earlier = after.state().bestBelow(version);
        if (yanked.artifact().type() == ArtifactType.PLUGIN) {
            sentences.add(yanked.name() + ": falcoctl does not follow plugins. "
                    + earlier.map(
                                    good -> "Run " + install(good)
                                            + ", or install the channel that you follow again. Then restart Falco, or restart its pods.")
                            .orElse("Take it out of load_plugins, and restart Falco."));
        } else {
            files(earlier).ifPresent(sentences::add);
        }
        return sentences;
    }

    /** The nodes that get older rules from the tags that have moved, and keep the plugin and the base of the yanked ones. */
    List<String> ofFollowers(List<Outcome> outcomes, InstallReader installs, Stores stores) {
        List<String> sentences = new ArrayList<>();
        String host = yanked.address().repository().host();
        Lazy<Install> left = new Lazy<>(() -> installs.read(yanked.artifact(), stores, host));
        for (Outcome outcome : outcomes) {
            Version older = outcome.artifact().version();
            String tags = outcome.moves().stream()
                    .filter(move -> move.isWritten() && !move.isFixed())
                    .map(move -> "`" + move.tag() + "`")
                    .collect(joining(" or "));
            if (tags.isEmpty()) {
                continue;
            }
            Optional<Install.Trouble> trouble;
            try {
                Install fresh = installs.read(after.reader().artifact(after.state(), older), stores, host);
                trouble = left.get().troubleWith(fresh.load(fresh.rules(), List.of()));
            } catch (Failure failure) {
                trouble = Optional.of(new Install.Trouble(failure.getMessage(), /* isCertain= */ false));
            }
            trouble.ifPresent(
                    found -> sentences.add(yanked.name() + ": nodes that installed " + version + " and follow " + tags
                            + " now get " + older
                            + (found.isCertain()
                                    ? ", which they cannot load"
                                    : ", and fpub cannot tell whether they can load it")
                            + " (" + found.reason() + "). Falco " + (found.isCertain() ? "will" : "may")
                            + " fail to start there until they reinstall the "
                            + (installs.plugin().isPresent() ? "plugin" : "base and the plugins")
                            + " of " + older + ", as " + install(older) + " does for its dependencies."));
        }
        return sentences;
    }

    /** The tags have moved by now, so a layer that cannot be read only makes the advice less exact. */
    private Optional<String> files(Optional<Version> earlier) {
        try {
            FileChanges changes = FileChanges.between(
                    earlier.map(good ->
                                    after.reader().artifact(after.state(), good).files())
                            .orElse(List.of()),
                    yanked.artifact().files());
            String removal = changes.added().isEmpty()
                    ? ""
                    : " falcoctl removes no file. Delete " + String.join(", ", changes.added())
                            + " on each node, and from rules_files.";
            String naming = changes.dropped().isEmpty()
                    ? ""
                    : " Name " + String.join(", ", changes.dropped()) + " in rules_files again.";
            return Optional.of(removal + naming)
                    .filter(text -> !text.isEmpty())
                    .map(text -> yanked.name() + ":" + text);
        } catch (Failure failure) {
            log.notice("the files of " + yanked.name() + " were not compared: " + failure.getMessage());
            return Optional.of(
                    yanked.name() + ": falcoctl removes no file. Delete any that " + version + " added on each node.");
        }
    }
}
