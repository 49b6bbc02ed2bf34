package dev.fpub.lang.rules;

import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The tree of each macro, parsed once and bound once for each source. The loader fills it, and all others only read. */
public final class MacroTrees {
    private final Map<String, ExpandedCondition> parsed = new HashMap<>();
    private final Map<String, CheckedCondition> bound = new ConcurrentHashMap<>();

    public void replace(List<ExpandedCondition> changed) {
        changed.forEach(macro -> parsed.put(macro.item().name(), macro));
        bound.clear();
    }

    public Optional<ExpandedCondition> named(String name) {
        return Optional.ofNullable(parsed.get(name));
    }

    public Optional<CheckedCondition> checked(String name, Vocabulary vocabulary) {
        return named(name)
                .map(macro -> bound.computeIfAbsent(name + " " + vocabulary.source(), key -> macro.bind(vocabulary)));
    }
}
