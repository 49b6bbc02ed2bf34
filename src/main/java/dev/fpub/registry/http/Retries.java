package dev.fpub.registry.http;

import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Task;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Repeats an attempt that met a rate limit, 5xx, a lost upload, a reset or a stall, a bounded number of times. */
record Retries(int most, Log log) {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);
    /** Stalls get fewer retries than other faults, since each has already cost the whole time limit. */
    private static final int MOST_STALLS = 2;

    Response run(Supplier<Response> attempt) {
        int stalls = 0;
        for (int retry = 0; ; retry++) {
            Duration pause = backOff(retry);
            try {
                Response response = attempt.get();
                Duration asked = retryAfter(response.header("retry-after"));
                if (!isTransient(response) || retry >= most || asked.compareTo(LONGEST_PAUSE) > 0) {
                    return response;
                }
                pause = asked.compareTo(pause) > 0 ? asked : pause;
            } catch (NoAnswer e) {
                if (e.isPermanent() || retry >= most || (e.isStall() && ++stalls == MOST_STALLS)) {
                    throw e.asFailure();
                }
            }
            log.debug("retrying in " + pause.toMillis() + " ms");
            Task.pause(pause);
        }
    }

    private static boolean isTransient(Response response) {
        int status = response.status();
        return status == 408
                || response.isRateLimit()
                || response.lacksUpload()
                || (status >= 500 && status != 501 && status != 505);
    }

    /** How long to wait before the next try. Jitter keeps parallel requests from all coming back at once. */
    private static Duration backOff(int retry) {
        long millis = FIRST_PAUSE.toMillis() << Math.min(retry, 7);
        return Duration.ofMillis(millis + ThreadLocalRandom.current().nextLong(millis / 4));
    }

    private static Duration retryAfter(String header) {
        if (header.isEmpty()) {
            return Duration.ZERO;
        }
        if (header.matches("\\d{1,12}(\\.\\d+)?")) {
            return Duration.ofMillis((long) Math.ceil(Double.parseDouble(header) * 1000));
        }
        try {
            return Duration.between(
                    Instant.now(),
                    ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant());
        } catch (DateTimeParseException unreadable) {
            return Duration.ZERO;
        }
    }
}
