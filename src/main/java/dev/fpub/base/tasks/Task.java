package dev.fpub.base.tasks;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Work that runs beside the caller. Its failure is thrown, as it was, to whoever joins it. */
public final class Task<T> {
    /** A walk of a condition recurses through its chain of macros. Only the part of a stack that is used takes memory. */
    private static final long STACK_BYTES = 32L << 20;

    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(topGroup(), work, "fpub-task", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    });

    private final Future<T> future;

    private Task(Future<T> future) {
        this.future = future;
    }

    /** A pooled thread outlives the work that made it, so it must not be interrupted with that work's group. */
    private static ThreadGroup topGroup() {
        ThreadGroup group = requireNonNull(Thread.currentThread().getThreadGroup());
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }

    public static <T> Task<T> start(Supplier<T> work) {
        return new Task<>(THREADS.submit(work::get));
    }

    /** Starts work that nobody waits for, and whose failure is dropped. */
    public static void detach(Runnable work) {
        Future<?> unused = THREADS.submit(work);
    }

    /** Starts the work on a thread of the given group, which the threads that it starts then belong to as well. */
    public static <T> Task<T> start(ThreadGroup group, Supplier<T> work) {

        FutureTask<T> future = new FutureTask<>(work::get);
        Thread thread = new Thread(group, future, "fpub-task");
        thread.setDaemon(true);
        thread.start();
        return new Task<>(future);
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }

    public T join() {
        return join(Duration.ofNanos(Long.MAX_VALUE)).orElseThrow();
    }

    /** The result, or empty if the work is still running after the given time. */
    public Optional<T> join(Duration patience) {
        try {
            return Optional.of(future.get(patience.toNanos(), TimeUnit.NANOSECONDS));
        } catch (TimeoutException stillRunning) {
            return Optional.empty();
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(e.getCause());
        }
    }

    /** Waits until the work has ended, well or badly. Its failure is left for whoever joins it. */
    public void awaitEnd() {
        try {
            future.get();
        } catch (ExecutionException leftForJoin) {
            return;
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }

    public void cancel() {
        future.cancel(true);
    }
}
