package dev.fpub.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.files.SharedFile;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Log;
import dev.fpub.yaml.YamlFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A parsed index.yaml. */
public final class Index {
    /** falcoctl sorts bytewise. */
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

    /** Throws a {@link Failure} with a finding if the bytes are not YAML. Other faults are in {@link #findings}. */
    public static Index parse(String name, byte[] bytes) {
        try {
            return new Index(bytes, YamlFile.parse(name, bytes, Failure.Kind.REFUSED));
        } catch (Failure failure) {
            throw Failure.of(failure.asFinding(FindingId.INDEX_INVALID, Location.of(name)));
        }
    }

    /** A file that does not exist yet is an empty index. */
    public static Index read(Path file) {
        return parse(file.toString(), SharedFile.read(file).orElse(new byte[0]));
    }

    /** Applies a change to the newest content of a file that others may be editing too. Returns whether it wrote. */
    public static boolean update(Path file, IndexChange change, Log log) {
        boolean changed = SharedFile.edit(
                file, bytes -> parse(file.toString(), bytes.orElse(new byte[0])).edited(change));
        log.step(file + (changed ? " updated" : " is current"));
        return changed;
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

    /** This index, unless it has an error that would make falcoctl reject or misread it. */
    public Index valid() {
        findings().stream().filter(Finding::isError).findFirst().ifPresent(error -> {
            throw Failure.of(error);
        });
        return this;
    }

    /** The file after the change, sorted by name. The same bytes if it is current. */
    public byte[] edited(IndexChange change) {
        return new IndexEditor(valid(), change).bytes();
    }

    YamlFile yaml() {
        return yaml;
    }
}
