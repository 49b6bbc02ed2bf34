package dev.fpub.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import java.nio.file.Path;
import java.util.Locale;

/** A file under the name that falcoctl installs it by. {@code origin} is how messages refer to it. */
public record PackedFile(String name, String origin, Content content) {
    private static final int LONGEST_POINTER = 1024;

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
        return isYaml(name) && !isMacMetadata();
    }

    /** Whether this is what macOS adds to an archive, to hold a file's attributes. */
    public boolean isMacMetadata() {
        return baseName().startsWith("._") || baseName().equals(".DS_Store");
    }

    /** Returns this file, or throws if a checkout without Git LFS has left a pointer in its place. */
    public PackedFile unlessPointer() {
        if (content.size() < LONGEST_POINTER
                && new String(content.read(0, LONGEST_POINTER), UTF_8)
                        .matches("(?s)version https://\\S+/spec/v1\\s.*oid sha256:\\w{64}.*")) {
            throw FindingId.GIT_LFS_POINTER.failure(
                    Location.of(origin),
                    "this is a Git LFS pointer, and not the file that it stands for",
                    "Run `git lfs pull`. In GitHub Actions, give actions/checkout `lfs: true`.");
        }
        return this;
    }

    public static boolean isYaml(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return lower.endsWith(".yaml") || lower.endsWith(".yml");
    }
}
