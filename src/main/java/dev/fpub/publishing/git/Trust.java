package dev.fpub.publishing.git;

import dev.fpub.base.files.RealPath;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;

/**
 * git's own rule for whether a repository's config may name programs: it must be this user's, or be listed under
 * {@code safe.directory} in a config that is not the repository's.
 */
record Trust(Map<String, String> environment) {

    boolean covers(Path top) {
        return (isOwn(top) && isOwn(top.resolve(".git"))) || isListed(top);
    }

    private boolean isOwn(Path path) {
        try {
            Path process = Path.of("/proc/self");
            if (!Files.exists(process)) {
                return Files.getOwner(path).getName().equals(System.getProperty("user.name"));
            }
            String user = Files.getAttribute(process, "unix:uid").toString();
            String owner = Files.getAttribute(path, "unix:uid").toString();
            return owner.equals(user) || (user.equals("0") && owner.equals(environment.get("SUDO_UID")));
        } catch (IOException unknown) {
            return false;
        }
    }

    /** An empty value takes back those before it. */
    private boolean isListed(Path top) {
        boolean listed = false;
        for (String value : safeDirectories()) {
            String folder =
                    value.replaceFirst("^~(?=/)", Matcher.quoteReplacement(environment.getOrDefault("HOME", "~")));
            listed = !value.isEmpty()
                    && (listed
                            || value.equals("*")
                            || (folder.startsWith("/")
                                    && (folder.endsWith("/*")
                                            ? top.startsWith(RealPath.of(Path.of(folder.replaceFirst("\\*$", ""))))
                                            : top.equals(RealPath.of(Path.of(folder))))));
        }
        return listed;
    }

    private List<String> safeDirectories() {
        String home = environment.getOrDefault("HOME", "");
        List<String> files = new ArrayList<>();
        if (!environment.containsKey("GIT_CONFIG_NOSYSTEM")) {
            files.add(environment.getOrDefault("GIT_CONFIG_SYSTEM", "/etc/gitconfig"));
        }
        files.addAll(Optional.ofNullable(environment.get("GIT_CONFIG_GLOBAL"))
                .map(List::of)
                .orElse(List.of(
                        environment.getOrDefault("XDG_CONFIG_HOME", home + "/.config") + "/git/config",
                        home + "/.gitconfig")));

        List<String> values = new ArrayList<>();
        for (String file : files) {
            FileBasedConfig config = new FileBasedConfig(new File(file), FS.DETECTED);
            try {
                config.load();
                Stream.of(config.getStringList("safe", null, "directory"))
                        .forEach(value -> values.add(Objects.requireNonNullElse(value, "")));
            } catch (IOException | ConfigInvalidException unreadable) {
                values.add("");
            }
        }
        String count = environment.getOrDefault("GIT_CONFIG_COUNT", "");
        IntStream.range(0, count.matches("\\d{1,4}") ? Integer.parseInt(count) : 0)
                .filter(i -> "safe.directory".equalsIgnoreCase(environment.get("GIT_CONFIG_KEY_" + i)))
                .forEach(i -> values.add(environment.getOrDefault("GIT_CONFIG_VALUE_" + i, "")));
        return values;
    }
}
