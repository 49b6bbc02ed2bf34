package dev.fpub.lang.loader;

import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import java.util.List;

/**
 * One file as Falco loads it.
 *
 * @param parts the file itself, or else those that it is joined from
 */
public record LoadedFile(List<RulesFile> parts, boolean isJoined, Node.Origin origin) {
    public static LoadedFile of(RulesFile file, Node.Origin origin) {
        return new LoadedFile(List.of(file), /* isJoined= */ false, origin);
    }

    public static List<LoadedFile> of(RulesFiles rules, Node.Origin origin) {
        return rules.joined().isPresent()
                ? List.of(new LoadedFile(rules.files(), /* isJoined= */ true, origin))
                : rules.files().stream().map(file -> of(file, origin)).toList();
    }

    public String name() {
        return parts.get(0).installedName();
    }
}
