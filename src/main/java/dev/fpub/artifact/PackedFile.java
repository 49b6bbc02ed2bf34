package dev.fpub.artifact;

import static java.util.Objects.requireNonNull;

import dev.fpub.files.Content;
import java.nio.file.Path;
import java.util.Locale;

/** A file under the name that falcoctl installs it by. {@code origin} is how messages refer to it. */
public record PackedFile(String name, String origin, Content content) {
    public static PackedFile of(Path file) {
        Content content = Content.of(file);
        return new PackedFile(requireNonNull(file.getFileName()).toString(), file.toString(), content);
    }

    public PackedFile named(String installedName) {
        return new PackedFile(installedName, origin, content);
    }

    /** The name without the folder that it has in an archive. */
    public String baseName() {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    public boolean isYaml() {
        return isYaml(name);
    }

    public static boolean isYaml(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return lower.endsWith(".yaml") || lower.endsWith(".yml");
    }
}
