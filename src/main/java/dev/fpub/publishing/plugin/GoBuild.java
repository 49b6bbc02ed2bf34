package dev.fpub.publishing.plugin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.base.files.Content;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** What Go's linker has written into a library about its build, as {@code go version -m} shows it. */
public record GoBuild(Map<String, String> settings) {
    private static final String MAGIC = "\u00ff Go buildinf:";
    private static final int LONGEST = 1 << 20;
    private static final Pattern SETTING = Pattern.compile("\nbuild\t([^=\n]+)=([^\n]*)");
    private static final Pattern LINKED_VERSION = Pattern.compile("(?i)-X[= ]['\\\\\"]*\\S*version=v?(\\d[\\w.+-]*)");

    /** The record is in the library's writable data. */
    static Optional<GoBuild> read(Content content) {
        ElfImage image = new ElfImage(content, ElfHeader.read(content).orElseThrow());
        return image.findWritable(MAGIC).map(start -> {
            String text = new String(content.read(start, LONGEST), ISO_8859_1);
            Map<String, String> settings = new HashMap<>();
            SETTING.matcher(text).results().forEach(line -> settings.putIfAbsent(line.group(1), line.group(2)));
            return new GoBuild(settings);
        });
    }

    /** The commit that was checked out. */
    public Optional<String> revision() {
        return Optional.ofNullable(settings.get("vcs.revision"));
    }

    /** A version that the build has set with {@code -ldflags "-X main.version=1.2.3"}. */
    public Optional<String> linkedVersion() {
        return LINKED_VERSION
                .matcher(settings.getOrDefault("-ldflags", ""))
                .results()
                .findFirst()
                .map(found -> found.group(1));
    }
}
