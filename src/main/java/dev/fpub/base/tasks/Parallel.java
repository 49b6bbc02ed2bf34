package dev.fpub.base.tasks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Bounded, ordered parallel loops for work that mostly waits. */
public final class Parallel {
    private static final int WIDTH = 16;

    private Parallel() {}

    /**
     * Maps the items in parallel and keeps their order. After a failure no further item starts, and those under way end
     * before it is thrown.
     */
    public static <A, B> List<B> map(Collection<A> items, Function<A, B> work) {
        List<A> inputs = List.copyOf(items);
        AtomicReferenceArray<B> results = new AtomicReferenceArray<>(inputs.size());
        SortedMap<Integer, RuntimeException> failures = Collections.synchronizedSortedMap(new TreeMap<>());
        AtomicInteger next = new AtomicInteger();
        Supplier<Boolean> worker = () -> {
            for (int i = next.getAndIncrement(); i < inputs.size() && failures.isEmpty(); i = next.getAndIncrement()) {
                try {
                    results.set(i, work.apply(inputs.get(i)));
                } catch (RuntimeException e) {
                    failures.put(i, e);
                }
            }
            return true;
        };
        List<Task<Boolean>> helpers = new ArrayList<>();
        for (int i = 1; i < Math.min(WIDTH, inputs.size()); i++) {
            helpers.add(Task.start(worker));
        }
        boolean unused = worker.get();
        helpers.forEach(Task::join);
        if (!failures.isEmpty()) {
            throw failures.values().iterator().next();
        }
        return IntStream.range(0, inputs.size()).mapToObj(results::get).toList();
    }

    public static <A, B> List<B> flatMap(Collection<A> items, Function<A, List<B>> work) {
        return map(items, work).stream().flatMap(List::stream).toList();
    }

    public static <A> List<A> filter(Collection<A> items, Predicate<A> test) {
        return Parallel.<A, A>flatMap(items, item -> test.test(item) ? List.of(item) : List.of());
    }

    public static <A> void each(Collection<A> items, Consumer<A> work) {
        Parallel.<A, Boolean>map(items, item -> {
            work.accept(item);
            return true;
        });
    }
}
