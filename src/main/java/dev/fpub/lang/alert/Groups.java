package dev.fpub.lang.alert;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Limits;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.eval.WrittenEvent;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts alerts by their groups. Its memory grows with the groups, up to a limit. */
public final class Groups {
    /** A value is rare if another comes this many times as often. */
    private static final int RARITY = 20;

    /** A time of day alone does not tell which of two is the earlier. */
    private static final int LONGEST_TIME_OF_DAY = "10:00:00.000000000".length();

    /**
     * The alerts of a group that still fire.
     *
     * @param core the group without the circumstances by which it stands apart
     * @param first the time of the first, or empty text
     */
    public record Counted(Group group, Group core, long count, String first, String last) {
        public boolean holds(String rule, Grouping alert) {
            Map<String, Object> circumstances = alert.circumstances();
            return alert.group(rule).equals(core)
                    && group.fields().entrySet().stream()
                            .allMatch(field -> core.fields().containsKey(field.getKey())
                                    || field.getValue()
                                            .equals(circumstances.getOrDefault(field.getKey(), Yaml.Null.VALUE)));
        }

        private Counted plus(Counted later) {
            boolean hasDates = first.length() > LONGEST_TIME_OF_DAY && later.first.length() > LONGEST_TIME_OF_DAY;
            return count == 0 || later.count == 0
                    ? (count == 0 ? later : this)
                    : new Counted(
                            group,
                            core,
                            count + later.count,
                            hasDates && later.first.compareTo(first) < 0 ? later.first : first,
                            hasDates && later.last.compareTo(last) < 0 ? last : later.last);
        }
    }

    private record Key(Group core, Map<String, Object> circumstances) {}

    /** {@code all} counts the silenced alerts too, so that accepting one group leaves the ids of the others as they were. */
    private record Entry(long all, Counted firing) {}

    private final Map<Key, Entry> entries = new LinkedHashMap<>();
    private long dropped;

    public void add(WrittenEvent written, Grouping alert, boolean fires) {
        Key key = new Key(alert.group(written.alertOf().orElseThrow()), alert.circumstances());
        Entry one = new Entry(1, new Counted(key.core, key.core, fires ? 1 : 0, written.time(), written.time()));
        entries.merge(key, one, (earlier, later) -> new Entry(earlier.all + 1, earlier.firing.plus(later.firing)));
        if (entries.size() > Limits.ALERT_GROUPS) {
            dropRarest();
        }
    }

    private void dropRarest() {
        entries.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> entry.getValue().all))
                .limit(entries.size() / 2)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(key -> dropped += requireNonNull(entries.remove(key)).firing.count);
        // Java 25 would grow the heap to a quarter of the machine's memory before it collected the dropped groups.
        System.gc();
    }

    /** The alerts that still fire and are in no group's count, since there were too many groups. */
    public long dropped() {
        return dropped;
    }

    public List<Counted> loudestFirst() {
        Map<Group, List<Key>> byCore = entries.keySet().stream()
                .collect(Collectors.groupingBy(Key::core, LinkedHashMap::new, Collectors.toList()));
        Map<Group, Counted> groups = new LinkedHashMap<>();
        byCore.forEach((core, keys) -> {
            List<String> dividing = keys.stream()
                    .flatMap(key -> key.circumstances.keySet().stream())
                    .distinct()
                    .filter(field -> hasRareValue(field, keys))
                    .toList();
            for (Key key : keys) {
                Map<String, Object> apart = new LinkedHashMap<>();
                dividing.forEach(field -> apart.put(field, key.circumstances.getOrDefault(field, Yaml.Null.VALUE)));
                Counted firing = requireNonNull(entries.get(key)).firing;
                Group group = core.with(apart);
                groups.merge(group, new Counted(group, core, firing.count, firing.first, firing.last), Counted::plus);
            }
        });
        return groups.values().stream()
                .filter(group -> group.count > 0)
                .sorted(Comparator.comparingLong(group -> -group.count))
                .toList();
    }

    private boolean hasRareValue(String field, List<Key> keys) {
        Map<Object, Long> counts = new HashMap<>();
        keys.forEach(key -> counts.merge(
                key.circumstances.getOrDefault(field, Yaml.Null.VALUE),
                requireNonNull(entries.get(key)).all,
                Long::sum));
        return Collections.min(counts.values()) * RARITY <= Collections.max(counts.values());
    }
}
