package dev.fpub.base.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;

/** Makes paths comparable, also those of files that do not exist. */
public final class RealPath {
    private RealPath() {}

    /** The absolute path, with symbolic links resolved in as much of it as exists. */
    public static Path of(Path path) {
        Path absolute = path.toAbsolutePath();
        try {
            return absolute.toRealPath();
        } catch (IOException absent) {
            Path parent = absolute.getParent();
            return parent == null
                    ? absolute
                    : of(parent).resolve(requireNonNull(absolute.getFileName())).normalize();
        }
    }
}
