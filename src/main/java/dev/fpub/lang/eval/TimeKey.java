package dev.fpub.lang.eval;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.Json;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;

/** The place in a JSON payload that has its time, such as {@code /published} or {@code /meta/ts}. */
public record TimeKey(String pointer) {
    private static final int DIGITS_OF_SECONDS = 10;

    public TimeKey {
        if (!pointer.startsWith("/")) {
            throw Failure.usage(
                    "'" + pointer + "' is no place in a JSON payload",
                    "Write its keys with a slash before each, as in /published.");
        }
    }

    /** Throws if the payload has no time there. */
    public Instant in(String payload) {
        Json value = Json.parseOrEmpty(payload);
        for (String key : Stream.of(pointer.split("/")).skip(1).toList()) {
            value = value.get(key);
        }
        if (!value.isPresent()) {
            throw Failure.usage(
                    "the payload is no JSON with a value at " + pointer,
                    "Correct the payload, or the place of its time.");
        }
        return parse(String.valueOf(value.value()));
    }

    /** Reads an ISO time with its zone, or the seconds since 1970. A longer number has their fraction in its last digits. */
    public static Instant parse(String text) {
        try {
            Instant time;
            if (text.matches("\\d+(\\.\\d+)?(E\\d\\d?)?")) {
                BigDecimal number = new BigDecimal(text);
                int fraction = Math.max(0, number.precision() - number.scale() - DIGITS_OF_SECONDS + 2) / 3 * 3;
                time = Instant.EPOCH.plusNanos(
                        number.movePointRight(9 - fraction).toBigInteger().longValueExact());
            } else {
                time = OffsetDateTime.parse(text.replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"))
                        .toInstant();
            }
            if (Instant.EPOCH.until(time, ChronoUnit.NANOS) >= 0) {
                return time;
            }
            throw notATime(text);
        } catch (DateTimeException | ArithmeticException malformed) {
            throw notATime(text).causedBy(malformed);
        }
    }

    private static Failure notATime(String text) {
        return Failure.usage(
                "'" + Words.shortened(text, 60) + "' is not a time from 1970 on",
                "Write it with its zone, as in 2026-01-07T10:00:00Z, or as seconds since 1970.");
    }
}
