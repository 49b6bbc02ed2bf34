package dev.fpub.publishing.artifact;

import dev.fpub.base.files.PackedFile;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Published rules as a user names them, such as {@code falco-rules:5} or a reference.
 *
 * @param name an index's name for them, or their repository
 * @param selector a tag or a digest
 */
public record RulesName(String name, String selector) {
    private static final Pattern NAMED = Pattern.compile("([a-z][\\w-]*):(\\w[\\w.-]*)");

    /** Empty if the text is meant as a path. */
    public static Optional<RulesName> parse(String text, Path directory) {
        if (Files.exists(directory.resolve(text)) || PackedFile.isYaml(text) || text.endsWith(".tar.gz")) {
            return Optional.empty();
        }
        if (isReference(text)) {
            Reference reference = Reference.parse(text);
            return Optional.of(new RulesName(reference.repository().toString(), reference.selector()));
        }
        Matcher named = NAMED.matcher(text);
        return named.matches()
                ? Optional.of(new RulesName(named.group(1), Reference.checkedTag(named.group(2))))
                : Optional.empty();
    }

    public static boolean isReference(String text) {
        return text.matches("(localhost|\\w[^/\\s]*[.:][^/\\s]*)/.+");
    }

    /** Empty if it takes an index to tell. */
    public Optional<Repository> repository() {
        return name.contains("/") ? Optional.of(Repository.parse(name)) : Optional.empty();
    }

    @Override
    public String toString() {
        return name + (selector.isEmpty() ? "" : selector.contains(":") ? "@" : ":") + selector;
    }
}
