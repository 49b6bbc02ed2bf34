package dev.fpub.publishing.abi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A loaded plugin from {@code plugin_init} to {@code plugin_destroy}. Each call leaves its trace in the breadcrumb. */
final class NativePlugin {
    static final int SUCCESS = 0;
    static final int FAILURE = 1;
    static final int TIMEOUT = -1;
    static final int EOF = 2;

    private final int index;
    private final Breadcrumb breadcrumb;
    private final Map<Call, com.sun.jna.Function> functions = new EnumMap<>(Call.class);
    private final Struct out = new Struct(Integer.BYTES);
    // A plugin may keep pointers into its inputs for as long as it lives.
    private final List<Struct> inputs = new ArrayList<>();
    private long state;
    private Set<Integer> extractTypes = Set.of();
    private Set<Integer> parseTypes = Set.of();

    NativePlugin(int index, HostJob.Plugin plugin, NativeLibrary library, Breadcrumb breadcrumb) {
        this.index = index;
        this.breadcrumb = breadcrumb;
        for (Call call : Call.values()) {
            if (call != Call.LOAD && call != Call.GETTER && plugin.exports().contains(call.export())) {
                functions.put(call, library.getFunction(call.toString()));
            }
        }
    }

    static String text(long address) {
        return address == 0 ? "" : new Pointer(address).getString(0, UTF_8.name());
    }

    Wire.Started init(Struct input) {
        inputs.add(input);
        out.view().putInt(0, FAILURE);
        state = call(Call.INIT, input.address(), out.address());
        require(Call.INIT, out.view().getInt(0));
        extractTypes = has(Call.EXTRACT_FIELDS) ? eventTypes(Call.GET_EXTRACT_EVENT_TYPES) : Set.of();
        parseTypes = has(Call.PARSE_EVENT) ? eventTypes(Call.GET_PARSE_EVENT_TYPES) : Set.of();
        Set<Integer> pluginEventsAlone = Set.of(RawEvent.PLUGIN_EVENT);
        return new Wire.Started(
                !extractTypes.equals(pluginEventsAlone),
                !parseTypes.equals(pluginEventsAlone),
                has(Call.GET_REQUIRED_EVENT_SCHEMA_VERSION)
                        ? text(call(Call.GET_REQUIRED_EVENT_SCHEMA_VERSION, state))
                        : "");
    }

    /** Returns the handle of the open source. */
    long open(String parameters) {
        Struct text = Struct.of(parameters);
        inputs.add(text);
        out.view().putInt(0, FAILURE);
        long handle = call(Call.OPEN, state, text.address(), out.address());
        require(Call.OPEN, out.view().getInt(0));
        return handle;
    }

    /** Calls {@code capture_open} or {@code capture_close}, if the plugin listens to both. */
    void tell(Call capture, Struct input) {
        if (has(Call.CAPTURE_OPEN) && has(Call.CAPTURE_CLOSE)) {
            inputs.add(input);
            require(capture, (int) call(capture, state, input.address()));
        }
    }

    boolean extractsPluginEvents() {
        return extractTypes.isEmpty() || extractTypes.contains(RawEvent.PLUGIN_EVENT);
    }

    boolean parsesPluginEvents() {
        return parseTypes.isEmpty() || parseTypes.contains(RawEvent.PLUGIN_EVENT);
    }

    boolean has(Call call) {
        return functions.containsKey(call);
    }

    long state() {
        return state;
    }

    /** Every argument of the API is a pointer. A result that is a code stands in the low 32 bits. */
    long call(Call call, Object... addresses) {
        breadcrumb.enter(index, call);
        long result = requireNonNull(functions.get(call)).invokeLong(addresses);
        breadcrumb.leave();
        return result;
    }

    String lastError() {
        return state == 0 ? "" : text(call(Call.GET_LAST_ERROR, state));
    }

    /** Throws with the plugin's own words, unless the code is success. */
    void require(Call call, int code) {
        if (code != SUCCESS) {
            String error = lastError();
            throw refusal(
                    call, error.isEmpty() ? "failed with the code " + code + " and no message" : "failed: " + error);
        }
    }

    /** Blames an earlier call. */
    Refusal refusal(Call call, String message) {
        breadcrumb.enter(index, call);
        breadcrumb.leave();
        return new Refusal(message);
    }

    private Set<Integer> eventTypes(Call getter) {
        out.view().putInt(0, 0);
        long types = has(getter) ? call(getter, out.address(), state) : 0;
        Set<Integer> codes = new HashSet<>();
        for (long i = 0; types != 0 && i < out.view().getInt(0); i++) {
            codes.add(Short.toUnsignedInt(new Pointer(types).getShort(i * Short.BYTES)));
        }
        return codes;
    }
}
