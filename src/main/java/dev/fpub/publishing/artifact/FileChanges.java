package dev.fpub.publishing.artifact;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.PackedFile;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The names that one release of an artifact installs and another does not. */
public record FileChanges(List<String> added, List<String> dropped) {

    public static FileChanges between(List<PackedFile> before, List<PackedFile> after) {
        return new FileChanges(onlyIn(after, before), onlyIn(before, after));
    }

    private static List<String> onlyIn(List<PackedFile> files, List<PackedFile> others) {
        Set<String> names = others.stream().map(PackedFile::name).collect(toSet());
        return files.stream()
                .map(PackedFile::name)
                .filter(name -> !names.contains(name))
                .sorted()
                .toList();
    }

    public boolean isEmpty() {
        return added.isEmpty() && dropped.isEmpty();
    }

    /** Such as "adds b.yaml and drops a.yaml". */
    @Override
    public String toString() {
        return Stream.of(Map.entry("adds ", added), Map.entry("drops ", dropped))
                .filter(names -> !names.getValue().isEmpty())
                .map(names -> names.getKey() + String.join(", ", names.getValue()))
                .collect(joining(" and "));
    }
}
