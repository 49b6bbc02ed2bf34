package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the checks of subjects. Every command that checks files comes through here. */
public final class Checks {
    private Checks() {}

    public static List<Finding> findings(List<? extends Subject> subjects) {
        return subjects.stream().flatMap(subject -> subject.findings().stream()).toList();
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
