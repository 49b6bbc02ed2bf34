package dev.fpub.publishing.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.YamlFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A parsed index.yaml. */
public final class Index {
    /** The order of entries: by the bytes of their names, as falcoctl sorts them. */
    static final Comparator<String> NAME_ORDER = (a, b) -> Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8));

    private final byte[] bytes;
    private final YamlFile yaml;
    private final List<Entry> entries;
    private final Map<String, Entry> byName = new HashMap<>();

    private Index(byte[] bytes, YamlFile yaml) {
        this.bytes = bytes;
        this.yaml = yaml;
        this.entries =
                yaml.items().stream().map(node -> new Entry(node, yaml.name())).toList();
        entries.forEach(entry -> byName.putIfAbsent(entry.name(), entry));
    }

    /**
     * Parses an index. Bytes that are not YAML throw a {@link Failure} with a finding; other faults are in
     * {@link #findings}.
     */
    public static Index parse(String name, byte[] bytes) {
        try {
            return new Index(bytes, YamlFile.parse(name, bytes, Failure.Kind.REFUSED));
        } catch (Failure failure) {
            throw Failure.of(failure.asFinding(FindingId.INDEX_INVALID, Location.of(name)));
        }
    }

    /** Reads an index. A file that does not exist yet is an empty one. */
    public static Index read(Path file) {
        return parse(file.toString(), SharedFile.read(file).orElse(new byte[0]));
    }

    public String name() {
        return yaml.name();
    }

    public byte[] bytes() {
        return bytes;
    }

    public List<Entry> entries() {
        return entries;
    }

    public Optional<Entry> entry(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public List<Finding> findings() {
        return IndexLint.findings(this);
    }

    /** Returns this index, or throws its first error: one that would make falcoctl reject or misread it. */
    public Index valid() {
        findings().stream().filter(Finding::isError).findFirst().ifPresent(error -> {
            throw Failure.of(error);
        });
        return this;
    }

    /** The file's bytes after the change, sorted by name. They are the same bytes if the file is current. */
    public byte[] edited(IndexChange change) {
        return new IndexEditor(valid(), change).bytes();
    }

    YamlFile yaml() {
        return yaml;
    }
}
