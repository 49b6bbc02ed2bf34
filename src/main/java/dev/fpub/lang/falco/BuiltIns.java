package dev.fpub.lang.falco;

import dev.fpub.base.version.Need;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The names that a default install of Falco knows: its fields, the container plugin's, event types and ports. */
public final class BuiltIns {
    public static final String SYSCALL = "syscall";
    public static final String CONTAINER_PLUGIN = Need.CONTAINER_PLUGIN;

    /** The system calls that Falco captures only with {@code base_syscalls.all}. */
    public static final List<String> COSTLY_CALLS = List.of(
            "read", "write", "readv", "writev", "pread", "pwrite", "preadv", "pwritev", "send", "recv", "sendfile");

    private static final Map<String, List<Field>> FIELDS = new HashMap<>();
    private static final Set<String> PREFIXES = new HashSet<>();
    private static final Map<String, FalcoVersions> EVENT_TYPES = new HashMap<>();
    private static final Map<String, List<EventArgument>> EVENT_ARGUMENTS = new HashMap<>();

    /** The type that an event's argument has on some releases. */
    public record EventArgument(FieldType type, FalcoVersions versions) {}

    /** Loads the names of ports, which few rules use, only when they are asked for. */
    private static final class Services {
        static final Map<String, Integer> PORTS = Table.rows("services").stream()
                .collect(Collectors.toMap(row -> row[0], row -> Integer.valueOf(row[1])));
    }

    static {
        addFields("fields", "");
        addFields("container-fields", CONTAINER_PLUGIN);
        for (String[] row : Table.rows("event-types")) {
            EVENT_TYPES.put(row[0], FalcoVersions.range(row[1]));
        }
        for (String[] row : Table.rows("event-arguments")) {
            EVENT_ARGUMENTS
                    .computeIfAbsent(row[0], name -> new ArrayList<>())
                    .add(new EventArgument(FieldType.named(row[1]), FalcoVersions.range(row[2])));
        }
    }

    private BuiltIns() {}

    private static void addFields(String table, String plugin) {
        for (String[] row : Table.rows(table)) {
            FIELDS.computeIfAbsent(row[0], name -> new ArrayList<>())
                    .add(Field.of(row, FalcoVersions.range(row[4]), plugin));
            PREFIXES.add(Field.prefixOf(row[0]));
        }
    }

    /** The field of this name, once for each range of releases in which it is the same. */
    public static List<Field> field(String name) {
        return FIELDS.getOrDefault(name, List.of());
    }

    public static Set<String> fieldNames() {
        return Collections.unmodifiableSet(FIELDS.keySet());
    }

    /** Whether the name starts as some of Falco's own fields do, such as with {@code proc.}. */
    public static boolean hasOwnPrefix(String name) {
        return PREFIXES.contains(Field.prefixOf(name));
    }

    public static FalcoVersions withEventType(String name) {
        return EVENT_TYPES.getOrDefault(name, FalcoVersions.NONE);
    }

    public static Set<String> eventTypes() {
        return Collections.unmodifiableSet(EVENT_TYPES.keySet());
    }

    public static List<EventArgument> eventArgument(String name) {
        return EVENT_ARGUMENTS.getOrDefault(name, List.of());
    }

    public static Set<String> eventArguments() {
        return Collections.unmodifiableSet(EVENT_ARGUMENTS.keySet());
    }

    /** The port of a service, such as 22 for ssh. */
    public static Optional<Integer> port(String service) {
        return Optional.ofNullable(Services.PORTS.get(service));
    }

    public static boolean hasContainerPrefix(String name) {
        return List.of("container.", "k8s.").contains(Field.prefixOf(name));
    }
}
