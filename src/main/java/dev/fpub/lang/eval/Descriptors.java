package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Constants;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FieldType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out the fields of a file or a connection from each other. */
final class Descriptors {
    /** The key of what {@code fd.port exists} asks: whether the event has a descriptor of any kind. */
    static final String ANY = "fd";

    private static final Pattern CONNECTION = Pattern.compile("([0-9a-f.:]+):(\\d{1,5})->([0-9a-f.:]+):(\\d{1,5})");
    private static final List<String> CONNECTION_PARTS = List.of("fd.cip", "fd.cport", "fd.sip", "fd.sport");
    private static final Map<String, String> TYPE_CHARACTERS =
            Map.of("file", "f", "directory", "d", "ipv4", "4", "ipv6", "6", "unix", "u", "pipe", "p");

    private Descriptors() {}

    static void addTo(Map<String, Derivation> derivations) {
        derivations.put(ANY, Descriptors::any);
        derivations.put("fd.typechar", Descriptors::typeCharacter);
        derivations.put("fd.directory", Descriptors::directory);
        derivations.put("fd.filename", Descriptors::fileName);
        CONNECTION_PARTS.forEach(field -> derivations.put(field, event -> end(event, field)));
        Stream.of("c", "s", "l", "r")
                .forEach(side -> derivations.put("fd." + side + "net", event -> end(event, "fd." + side + "ip")));
        Stream.of("fd.ip", "fd.net").forEach(field -> derivations.put(field, event -> bothEnds(event, "ip")));
        Stream.of("fd.port", "fd.proto").forEach(field -> derivations.put(field, event -> bothEnds(event, "port")));
    }

    private static FieldValue any(Event event) {
        return event.given("fd.type")
                .orElse(() -> Stream.of(
                                "fd.ip", "fd.net", "fd.port", "fd.cip", "fd.sip", "fd.cport", "fd.sport", "fd.filename")
                        .map(event::given)
                        .filter(FieldValue::isKnown)
                        .findFirst()
                        .orElse(event.given("fd.name").isNone() ? FieldValue.NONE : FieldValue.UNKNOWN));
    }

    private static FieldValue typeCharacter(Event event) {
        return event.given("fd.typechar")
                .orElse(() -> Optional.ofNullable(
                                TYPE_CHARACTERS.get(event.given("fd.type").bytes()))
                        .map(FieldValue::ofBytes)
                        .orElse(FieldValue.UNKNOWN));
    }

    /** A path is taken for a file's, unless the event says that it is a folder's. */
    private static boolean isFolder(Event event) {
        return typeCharacter(event).bytes().equals("d")
                || (Derivations.hasFlag(event, "O_DIRECTORY") && !Derivations.hasFailed(event));
    }

    private static FieldValue directory(Event event) {
        return ofPath(
                event,
                path -> FieldValue.ofBytes(
                        isFolder(event) || path.endsWith("/")
                                ? path
                                : path.substring(0, Math.max(1, path.lastIndexOf('/')))));
    }

    /** An open that failed has a name and a directory, but no descriptor to take a file's name from. */
    private static FieldValue fileName(Event event) {
        return ofPath(
                event,
                path -> isFolder(event)
                                || Derivations.hasFailedToOpen(event)
                                || event.given("fd.type").isNone()
                        ? FieldValue.NONE
                        : FieldValue.ofBytes(path.endsWith("/") ? path : path.substring(path.lastIndexOf('/') + 1)));
    }

    private static FieldValue ofPath(Event event, Function<String, FieldValue> part) {
        return event.given("fd.name")
                .mapBytes(name -> name.startsWith("/")
                        ? part.apply(name)
                        : CONNECTION.matcher(name).matches() ? FieldValue.NONE : FieldValue.UNKNOWN);
    }

    /** A connection's name is CLIENT:PORT->SERVER:PORT, and a file has no ends. */
    private static FieldValue end(Event event, String field) {
        return event.given(field)
                .orElse(() -> event.given("fd.name").mapBytes(name -> {
                    if (name.startsWith("/")) {
                        return FieldValue.NONE;
                    }
                    Matcher parts = CONNECTION.matcher(name);
                    return CONNECTION_PARTS.contains(field) && parts.matches()
                            ? Constants.parse(
                                            parts.group(CONNECTION_PARTS.indexOf(field) + 1),
                                            field.endsWith("ip") ? FieldType.IPADDR : FieldType.PORT)
                                    .map(FieldValue::of)
                                    .orElse(FieldValue.UNKNOWN)
                            : FieldValue.UNKNOWN;
                }));
    }

    /** The local and the remote end are the client and the server in some order, so either pair will do. */
    private static FieldValue bothEnds(Event event, String part) {
        FieldValue given = event.given("fd." + part);
        if (!given.isUnknown()) {
            return given;
        }
        List<FieldValue> ends = Stream.of("c", "s", "l", "r")
                .map(side -> end(event, "fd." + side + part))
                .toList();
        List<Value> values =
                ends.stream().flatMap(end -> end.values().stream()).distinct().toList();
        boolean isWhole = (!ends.get(0).isUnknown() && !ends.get(1).isUnknown())
                || (ends.get(2).isKnown() && ends.get(3).isKnown());
        return !isWhole
                ? new FieldValue(FieldValue.State.UNKNOWN, values)
                : values.isEmpty() ? FieldValue.NONE : FieldValue.of(values);
    }
}
