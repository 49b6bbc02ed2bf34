package dev.fpub.base.tasks;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Computes each key's value once, beside the caller, however many threads ask for it. */
public final class Memo<K, V> {
    private final Map<K, Task<V>> tasks = new ConcurrentHashMap<>();
    private final Function<K, V> compute;

    public Memo(Function<K, V> compute) {
        this.compute = compute;
    }

    /** Starts the work early, for a caller that will need the value later. */
    public void prepare(K key) {
        task(key);
    }

    public V get(K key) {
        return task(key).join();
    }

    private Task<V> task(K key) {
        return tasks.computeIfAbsent(key, absent -> Task.start(() -> compute.apply(absent)));
    }
}
