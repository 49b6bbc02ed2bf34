package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The fields that follow from others, so that nobody has to give both. docs/testing.md lists them for users. */
final class Derivations {
    private static final Set<String> OPENS = Set.of("open", "openat", "openat2", "open_by_handle_at");
    private static final String TYPE_IS = "evt.type.is[";
    private static final Map<String, Derivation> BY_KEY = new HashMap<>();

    static {
        Ancestry.addTo(BY_KEY);
        Descriptors.addTo(BY_KEY);
        BY_KEY.put("evt.source", event -> FieldValue.of(Value.Text.of(event.source())));
        BY_KEY.put("evt.is_open_read", event -> opensWith(event, "O_RDONLY", "O_RDWR"));
        BY_KEY.put("evt.is_open_write", event -> opensWith(event, "O_WRONLY", "O_RDWR"));
        BY_KEY.put(
                "evt.is_open_create",
                event -> opensWith(event, "O_F_CREATED", hasFailed(event) ? "O_F_CREATED" : "O_TMPFILE"));
        BY_KEY.put(
                "evt.failed",
                event -> event.given("evt.rawres").isKnown()
                                || event.given("evt.res").isKnown()
                        ? FieldValue.of(hasFailed(event))
                        : FieldValue.UNKNOWN);
        BY_KEY.put(
                "evt.res",
                event -> event.given("evt.rawres").isKnown() && !hasFailed(event)
                        ? FieldValue.ofBytes("SUCCESS")
                        : FieldValue.UNKNOWN);
        BY_KEY.put(
                "fs.path.name",
                event -> OPENS.contains(event.given("evt.type").bytes()) ? event.given("fd.name") : FieldValue.UNKNOWN);
        BY_KEY.put("proc.cmdline", event -> event.given("proc.acmdline[0]").orElse(() -> commandLine(event)));
        BY_KEY.put("proc.args", Derivations::arguments);
        BY_KEY.put(
                "proc.exeline",
                event -> event.given("proc.exe").isKnown()
                        ? event.given("proc.args")
                                .orElse(() -> arguments(event))
                                .mapBytes(args -> FieldValue.ofBytes(
                                        event.given("proc.exe").bytes() + " " + args))
                        : FieldValue.UNKNOWN);
    }

    private Derivations() {}

    static FieldValue of(String key, Event event, FalcoVersion release) {
        Derivation derivation = BY_KEY.get(key);
        if (derivation != null) {
            return derivation.from(event);
        }
        if (key.startsWith(TYPE_IS)) {
            return event.given("evt.type").mapBytes(type -> FieldValue.of(key.equals(TYPE_IS + type + "]")));
        }
        return key.equals("evt.dir") && Feature.ENTER_EVENTS.lacking().contains(release)
                ? FieldValue.ofBytes("<")
                : FieldValue.UNKNOWN;
    }

    static boolean hasFlag(Event event, String flag) {
        return ("|" + event.given("evt.arg[flags]").bytes() + "|").contains("|" + flag + "|");
    }

    static boolean hasFailed(Event event) {
        FieldValue result = event.given("evt.res");
        return event.given("evt.failed").equals(FieldValue.of(true))
                || isNegative(event.given("evt.rawres"))
                || (result.isKnown() && !result.bytes().equals("SUCCESS"));
    }

    static boolean hasFailedToOpen(Event event) {
        return isNegative(event.given("fd.num"))
                || (OPENS.contains(event.given("evt.type").bytes()) && hasFailed(event));
    }

    private static boolean isNegative(FieldValue number) {
        return number.isKnown() && number.values().get(0) instanceof Value.Whole whole && whole.number() < 0;
    }

    private static FieldValue opensWith(Event event, String flag, String otherFlag) {
        FieldValue type = event.given("evt.type");
        if (type.isKnown() && !OPENS.contains(type.bytes())) {
            return FieldValue.of(false);
        }
        return event.given("evt.arg[flags]").isUnknown()
                ? FieldValue.UNKNOWN
                : FieldValue.of(hasFlag(event, flag) || hasFlag(event, otherFlag));
    }

    private static FieldValue commandLine(Event event) {
        FieldValue name = event.given("proc.name");
        FieldValue arguments = event.given("proc.args");
        return name.isKnown() && arguments.isKnown()
                ? FieldValue.ofBytes(name.bytes() + (arguments.bytes().isEmpty() ? "" : " " + arguments.bytes()))
                : FieldValue.UNKNOWN;
    }

    private static FieldValue arguments(Event event) {
        FieldValue name = event.given("proc.name");
        String line = event.given("proc.cmdline").bytes();
        return name.isKnown() && (line + " ").startsWith(name.bytes() + " ")
                ? FieldValue.ofBytes(
                        line.substring(Math.min(line.length(), name.bytes().length() + 1)))
                : FieldValue.UNKNOWN;
    }
}
