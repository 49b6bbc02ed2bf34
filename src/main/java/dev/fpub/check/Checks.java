package dev.fpub.check;

import dev.fpub.plugin.Binary;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Finding;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Says which checks each kind of subject gets. Every command that checks files comes through here. */
public final class Checks {
    private Checks() {}

    public static List<Finding> findings(List<? extends Subject> subjects) {
        return subjects.stream().flatMap(subject -> findings(subject).stream()).toList();
    }

    public static List<Finding> findings(Subject subject) {
        if (subject instanceof Subject.Plugin plugin) {
            return new PluginCheck(plugin.claims()).findings(plugin.contents());
        }
        if (subject instanceof Subject.Rulesfile rules) {
            return RulesCheck.findings(rules);
        }
        if (subject instanceof Subject.RulesPacking packing) {
            return PackingCheck.ofFiles(packing);
        }
        if (subject instanceof Subject.Archive archive) {
            return ArchiveCheck.findings(archive.payload());
        }
        if (subject instanceof Subject.Name name) {
            return PackingCheck.ofName(name);
        }
        if (subject instanceof Subject.Refused refused) {
            return List.of(refused.answer());
        }
        if (subject instanceof Subject.ReplacedNeeds replaced) {
            return ReleaseCheck.replacedNeeds(replaced);
        }
        if (subject instanceof Subject.NamedTags tags) {
            return ReleaseCheck.namedTags(tags);
        }
        if (subject instanceof Subject.PartialPush partial) {
            return ReleaseCheck.partialPush(partial);
        }
        if (subject instanceof Subject.IndexFile file) {
            return file.index().findings();
        }
        if (subject instanceof Subject.Listing listing) {
            return IndexCheck.findings(listing);
        }
        if (subject instanceof Subject.Registration registration) {
            return RegistrationCheck.findings(registration);
        }
        if (subject instanceof Subject.WorkTree workTree) {
            return GitCheck.findings(workTree);
        }
        return List.of(((Subject.Unreadable) subject).fault());
    }

    /** What keeps every Falco from loading a build, as far as its answers are known. */
    public static List<Finding> refusals(Binary binary) {
        Optional<PluginInfo> answers = binary.answers(AnswersCheck.GETTERS)
                .filter(info -> binary.exports().containsAll(List.of("get_version", "get_required_api_version")));
        return Stream.concat(
                        binary.loadFindings().stream(),
                        answers.stream().flatMap(info -> new AnswersCheck(binary, info).findings().stream()))
                .toList();
    }
}
