package dev.fpub.publishing.host;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.eval.FieldValue;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The fields that Falco itself gives to the events of every source. Times are in UTC. */
final class FalcoFields {
    private static final long SECOND = 1_000_000_000;

    /** What those fields are made from. Times are nanoseconds since 1970. */
    record Facts(long number, long time, long firstTime) {}

    private FalcoFields() {}

    /** Empty for a field that depends on the machine, or that fpub finds elsewhere. */
    static Optional<Function<Facts, FieldValue>> named(String name, Optional<String> sourcePlugin) {
        return Optional.ofNullable(
                switch (name) {
                    case "evt.num" -> number(Facts::number);
                    case "evt.rawtime" -> number(Facts::time);
                    case "evt.rawtime.s" -> number(facts -> Long.divideUnsigned(facts.time, SECOND));
                    case "evt.rawtime.ns" -> number(facts -> Long.remainderUnsigned(facts.time, SECOND));
                    case "evt.reltime" -> number(facts -> facts.time - facts.firstTime);
                    case "evt.reltime.s" -> number(facts -> Long.divideUnsigned(facts.time - facts.firstTime, SECOND));
                    case "evt.reltime.ns" ->
                        number(facts -> Long.remainderUnsigned(facts.time - facts.firstTime, SECOND));
                    case "evt.time" -> time("HH:mm:ss.SSSSSSSSS");
                    case "evt.time.s" -> time("HH:mm:ss");
                    case "evt.time.iso8601" -> time("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSxx");
                    case "evt.datetime" -> time("uuuu-MM-dd HH:mm:ss.SSSSSSSSS");
                    case "evt.datetime.s" -> time("uuuu-MM-dd HH:mm:ss");
                    case "evt.is_async" -> number(facts -> 0);
                    case "evt.asynctype" -> constant(FieldValue.NONE);
                    case "evt.pluginname" ->
                        sourcePlugin.map(plugin -> constant(text(plugin))).orElse(null);
                    default -> null;
                });
    }

    private static Function<Facts, FieldValue> constant(FieldValue value) {
        return facts -> value;
    }

    private static Function<Facts, FieldValue> number(ToLongFunction<Facts> number) {
        return facts -> FieldValue.of(List.of(new Value.Whole(number.applyAsLong(facts))));
    }

    private static Function<Facts, FieldValue> time(String pattern) {
        DateTimeFormatter format =
                DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
        return facts -> text(format.format(Instant.ofEpochSecond(
                Long.divideUnsigned(facts.time, SECOND), Long.remainderUnsigned(facts.time, SECOND))));
    }

    private static FieldValue text(String text) {
        return FieldValue.of(List.of(Value.Text.of(text)));
    }
}
