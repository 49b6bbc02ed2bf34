package dev.fpub.base.tasks;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, when it is first needed, however many threads ask. A failure is kept too. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<Task<T>> start;
    private @Nullable Task<T> task;

    public Lazy(Supplier<T> compute) {
        this.start = () -> Task.start(compute);
    }

    /** Computes it on a thread of the group. */
    public Lazy(ThreadGroup group, Supplier<T> compute) {
        this.start = () -> Task.start(group, compute);
    }

    /** Starts the work early, for a caller that will need the value later. */
    public void prepare() {
        task();
    }

    @Override
    public T get() {
        return task().join();
    }

    private synchronized Task<T> task() {
        if (task == null) {
            task = start.get();
        }
        return task;
    }
}
