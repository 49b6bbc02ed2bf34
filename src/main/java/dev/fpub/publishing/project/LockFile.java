package dev.fpub.publishing.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** fpub.lock, which pins each published base of a project to one release. */
public record LockFile(String name, List<BaseRules> bases) {
    public static final String NAME = "fpub.lock";
    private static final List<String> KEYS = List.of("name", "tag", "repository", "version", "digest");
    private static final String FIX =
            "If a merge left it so, take the whole file from either side, or delete it. Then run `fpub update`.";

    public static Optional<LockFile> in(Path root) {
        return SharedFile.read(root.resolve(NAME))
                .map(bytes -> parse(root.resolve(NAME).toString(), bytes));
    }

    static LockFile parse(String name, byte[] bytes) {
        try {
            Section top =
                    Section.of(YamlFile.parse(name, bytes, Failure.Kind.USAGE).mapping(), name, List.of("base"));
            return new LockFile(
                    name,
                    top.sections("base", KEYS).stream()
                            .map(item -> BaseRules.read(key -> item.text(key).orElse(""))
                                    .orElseThrow(() -> Failure.usage(
                                            item.location(),
                                            "this entry lacks a valid name, tag, repository or digest",
                                            FIX)))
                            .toList());
        } catch (Failure malformed) {
            throw Failure.usage(malformed.getMessage(), FIX).causedBy(malformed);
        }
    }

    /** What the file says against itself, as a bad merge or an edit by hand can leave it. */
    public List<Finding> findings() {
        return bases.stream()
                .flatMap(base -> {
                    BaseRules.Pin pin = base.pin().orElseThrow();
                    if (bases.stream()
                                    .filter(other -> other.stated().equals(base.stated()))
                                    .count()
                            > 1) {
                        return Stream.of(invalid("has " + base.stated() + " twice"));
                    }
                    return pin.isAllowedBy(base.stated().selector())
                            ? Stream.empty()
                            : Stream.of(invalid("has " + pin + " for " + base.stated() + ", which cannot lead there"));
                })
                .distinct()
                .toList();
    }

    public Finding invalid(String complaint) {
        return FindingId.LOCK_INVALID.at(
                Location.of(name), "the lock " + complaint, "Run `fpub update`, which writes it anew.");
    }

    public Optional<BaseRules> find(RulesName stated) {
        return bases.stream().filter(base -> base.stated().equals(stated)).findFirst();
    }

    /** For a base of fpub.yaml, which a lock must have. */
    public BaseRules require(RulesName stated) {
        return find(stated)
                .orElseThrow(() -> Failure.usage(
                        Location.of(name),
                        "the base " + stated + " of " + ProjectFile.NAME + " is not in the lock",
                        "Run `fpub update`, and commit the lock."));
    }

    public byte[] bytes() {
        return YamlText.field("base", bases.stream().map(BaseRules::data).toList()).stream()
                .collect(joining("\n", "# `fpub update` writes this file. Commit it.\n", "\n"))
                .getBytes(UTF_8);
    }

    /** The names of a {@code base}, each with its pin if the lock has one. A path has no selector. */
    public static List<BaseRules> pinned(List<String> names, Path root, Optional<LockFile> lock) {
        return names.stream()
                .map(text -> RulesName.parse(text, root).orElse(new RulesName(text, "")))
                .map(stated ->
                        lock.flatMap(known -> known.find(stated)).orElse(new BaseRules(stated, Optional.empty())))
                .toList();
    }
}
