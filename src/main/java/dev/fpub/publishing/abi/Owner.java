package dev.fpub.publishing.abi;

import com.sun.jna.Callback;
import com.sun.jna.Pointer;
import java.io.PrintStream;

/**
 * What Falco hands to a plugin so that it can call back: a log, tables and routines. There are no tables or routines
 * here, and fpub is told when a plugin asks for one. The SDKs follow every pointer, so none is left NULL
 * that Falco sets.
 */
final class Owner {
    /** Any callback of the API. On amd64 and arm64 a function may be declared with more arguments than it is given. */
    public interface Stub extends Callback {
        long invoke(long first, long second, long third);
    }

    private final Struct noError = Struct.of("fpub has none of Falco's tables");
    private final Struct noTables = new Struct(Struct.POINTER);
    private final Stub lastError = (owner, unused, alsoUnused) -> noError.address();
    // To the functions that return a code, 0 is success; to the others it is NULL.
    private final Stub zero = (first, second, third) -> 0;
    private final Struct reader = Struct.of(6, zero);
    private final Struct writer = Struct.of(6, zero);
    private final Struct tables;
    private final Struct routines;
    private final Stub log;

    Owner(Replies replies, PrintStream printed) {
        Stub listTables = (owner, count, unused) -> {
            replies.send(Wire.Reply.NEEDS_TABLE, "");
            new Pointer(count).setInt(0, 0);
            return noTables.address();
        };
        Stub getTable = (owner, name, keyType) -> {
            replies.send(Wire.Reply.NEEDS_TABLE, NativePlugin.text(name));
            return 0;
        };
        Stub subscribe = (owner, routine, state) -> {
            replies.send(Wire.Reply.NEEDS_ROUTINE, out -> {});
            return 0;
        };
        log = (owner, component, message) -> {
            printed.println(NativePlugin.text(message));
            return 0;
        };
        tables = new Struct(72)
                .set(0, listTables)
                .set(8, getTable)
                .fill(16, 4, zero)
                .set(48, Struct.of(3, zero))
                .set(56, reader)
                .set(64, writer);
        routines = new Struct(16).set(0, subscribe).set(8, zero);
    }

    /** {@code ss_plugin_init_input}. The owner is opaque to plugins, so any address will do for it. */
    Struct initInput(String config, boolean getsTables) {
        Struct input = new Struct(40)
                .set(0, Struct.of(config))
                .set(8, tables)
                .set(16, lastError)
                .set(32, log);
        return getsTables ? input.set(24, tables) : input;
    }

    /** {@code ss_plugin_field_extract_input}, for one field. */
    Struct extractInput(Struct field) {
        Struct input = new Struct(80)
                .set(0, tables)
                .set(8, lastError)
                .set(24, field)
                .fill(32, 4, zero)
                .set(64, reader);
        input.view().putInt(16, 1);
        return input;
    }

    /** {@code ss_plugin_event_parse_input}. */
    Struct parseInput() {
        return new Struct(112)
                .set(0, tables)
                .set(8, lastError)
                .fill(16, 10, zero)
                .set(96, reader)
                .set(104, writer);
    }

    /** {@code ss_plugin_capture_listen_input}. */
    Struct captureInput() {
        return new Struct(40)
                .set(0, tables)
                .set(8, routines)
                .set(16, reader)
                .set(24, writer)
                .set(32, lastError);
    }
}
