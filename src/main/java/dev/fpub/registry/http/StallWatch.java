package dev.fpub.registry.http;

import dev.fpub.base.tasks.Task;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Watches one exchange, and gives it up when no byte has moved for the time limit. */
final class StallWatch {
    /**
     * How many sent bytes may still sit in socket buffers, where their progress is invisible. The time limit allows for
     * them.
     */
    private static final long BUFFERED_BYTES = 8 << 20;

    private static final long SLOWEST_BYTES_PER_SECOND = 256 * 1024;

    /** How often the clock is looked at. */
    private static final Duration GLANCE = Duration.ofMillis(200);

    private final Request request;
    private final Duration limit;
    private final LongSupplier nanoClock;
    private final AtomicLong deadline = new AtomicLong();

    StallWatch(Request request, Duration limit, LongSupplier nanoClock) {
        this.request = request;
        this.nanoClock = nanoClock;
        this.limit = limit;
        received();
    }

    void received() {
        deadline.set(nanoClock.getAsLong() + limit.toNanos());
    }

    InputStream body() {
        try {
            return new FilterInputStream(request.body().open()) {
                private long sent;

                @Override
                public int read(byte[] into, int start, int length) throws IOException {
                    int count = in.read(into, start, length);
                    sent += Math.max(0, count);
                    long drainTime =
                            TimeUnit.SECONDS.toNanos(Math.min(sent, BUFFERED_BYTES)) / SLOWEST_BYTES_PER_SECOND;
                    deadline.set(nanoClock.getAsLong() + limit.toNanos() + drainTime);
                    request.progress().accept(sent);
                    return count;
                }
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the exchange on another thread, and interrupts that on a stall, which makes either client abort. */
    <T> T watch(Supplier<T> exchange) {
        Task<T> task = Task.start(exchange);
        while (deadline.get() - nanoClock.getAsLong() > 0) {
            Optional<T> result = task.join(GLANCE);
            if (result.isPresent()) {
                return result.get();
            }
        }
        task.cancel();
        throw new NoAnswer(request, new HttpTimeoutException("nothing moved for " + limit.toSeconds() + " s"));
    }
}
