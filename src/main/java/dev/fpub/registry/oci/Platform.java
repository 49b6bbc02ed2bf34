package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** An operating system and an architecture. falcoctl matches them exactly, by Go's names. */
public record Platform(String os, String architecture) {
    public static final Platform LINUX_AMD64 = new Platform("linux", "amd64");
    private static final Pattern FORM = Pattern.compile("[a-z]+/[a-z0-9_]+");
    private static final Map<String, String> GO_NAMES = Map.of("x86_64", "amd64", "aarch64", "arm64");

    public static Platform parse(String text) {
        if (!FORM.matcher(text).matches()) {
            throw Failure.usage(
                    "'" + text + "' is not a platform", "Write OS/ARCH, such as linux/amd64 or linux/arm64.");
        }
        return new Platform(text.substring(0, text.indexOf('/')), text.substring(text.indexOf('/') + 1));
    }

    public static Platform host() {
        String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        return new Platform(os.startsWith("mac") ? "darwin" : os, System.getProperty("os.arch")).canonical();
    }

    public Platform canonical() {
        return new Platform(os, GO_NAMES.getOrDefault(architecture, architecture));
    }

    @Override
    public String toString() {
        return os + "/" + architecture;
    }
}
