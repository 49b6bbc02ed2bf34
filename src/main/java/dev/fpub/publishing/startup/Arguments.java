package dev.fpub.publishing.startup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Table;
import dev.fpub.publishing.setup.Setting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Falco's command line. A flag without a value has itself as one. */
record Arguments(Map<String, List<Setting>> byName) {
    /** One of Falco's flags, under the first of its names. */
    private record Flag(String name, boolean takesValue, FalcoVersions releases) {}

    private static final Map<String, Flag> FLAGS = Table.rows("arguments").stream()
            .flatMap(row -> Table.words(row[0]).stream()
                    .map(name -> Map.entry(
                            name,
                            new Flag(Table.words(row[0]).get(0), row[1].equals("yes"), FalcoVersions.range(row[2])))))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    private static final Map<String, String> SUCCESSORS = Map.of(
            "A", "Write `base_syscalls: {all: true}` in falco.yaml.",
            "D", "Disable the rules under `rules` in falco.yaml, as in `- disable: {rule: NAME}`.",
            "T", "Disable the rules under `rules` in falco.yaml, as in `- disable: {tag: TAG}`.",
            "t",
                    "Choose the rules under `rules` in falco.yaml, with `- disable: {rule: '*'}` and `- enable: {tag: TAG}`.",
            "S", "Write `falco_libs: {snaplen: N}` in falco.yaml.");

    static Arguments parse(List<Setting> words, FalcoVersion release, Consumer<Finding> findings) {
        Map<String, List<Setting>> byName = new HashMap<>();
        for (Deque<Setting> rest = new ArrayDeque<>(words); !rest.isEmpty(); ) {
            Setting word = rest.pop();
            Matcher parts = Pattern.compile("--([^=]+)(?:=(.*))?|-(\\w)(.+)?", Pattern.DOTALL)
                    .matcher(word.text());
            if (!parts.matches()) {
                continue;
            }
            boolean isShort = parts.group(3) != null;
            String name = parts.group(isShort ? 3 : 1);
            Optional<Setting> attached =
                    Optional.ofNullable(parts.group(isShort ? 4 : 2)).map(word::saying);
            Optional<Flag> flag = Optional.ofNullable(FLAGS.get(name));
            if (flag.filter(known -> known.releases.contains(release)).isEmpty()) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        word.location(),
                        "Falco " + release + " does not run with the argument " + (isShort ? "-" : "--") + name,
                        SUCCESSORS.getOrDefault(
                                flag.map(Flag::name).orElse(""), "Remove it; `falco --help` lists the arguments.")));
            } else if (flag.get().takesValue && attached.isEmpty() && rest.isEmpty()) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        word.location(),
                        "Falco exits, since the argument " + word.text() + " has no value",
                        "Put its value in the next item of the list."));
            } else {
                byName.computeIfAbsent(flag.get().name, absent -> new ArrayList<>())
                        .add(flag.get().takesValue ? attached.orElseGet(rest::pop) : word);
                if (isShort && !flag.get().takesValue) {
                    attached.ifPresent(more -> rest.push(word.saying("-" + more.text())));
                }
            }
        }
        return new Arguments(byName);
    }

    List<Setting> of(String name) {
        return byName.getOrDefault(name, List.of());
    }
}
