package dev.fpub.publishing.abi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Pointer;
import dev.fpub.base.files.Limits;
import dev.fpub.lang.falco.FieldType;
import java.io.DataOutputStream;
import java.io.IOException;

/** Asks a plugin for one field of each event. The Go SDK shares a buffer between a field's arguments, so each has its own call. */
final class Extraction {
    private static final int RESULT = 0;
    private static final int RESULT_COUNT = 8;
    private static final int BUFFER_SIZE = 16;

    /** Falco does not clear the count before a call, so a plugin must not rely on finding 0 there. */
    private static final long UNSET = 0x5a5a5a5a5a5a5a5aL;

    private final HostJob.Request request;
    private final NativePlugin plugin;
    private final Struct field = new Struct(64);
    private final Struct input;
    private final boolean isAdmitted;
    private final Object[] arguments;

    Extraction(HostJob.Request request, NativePlugin plugin, Owner owner, Struct eventInput) {
        this.request = request;
        this.plugin = plugin;
        HostJob.Argument argument = request.argument();
        field.set(24, Struct.of(request.name()));
        argument.key().ifPresent(key -> field.set(32, Struct.of(key)));
        field.view()
                .putInt(16, request.fieldId())
                .putLong(40, argument.index())
                .putInt(48, argument.key().isPresent() || argument.index() != HostJob.Argument.NO_INDEX ? 1 : 0)
                .putInt(52, typeCode(request.type()))
                .putInt(56, request.isList() ? 1 : 0);
        input = owner.extractInput(field);
        isAdmitted = plugin.extractsPluginEvents();
        arguments = new Object[] {plugin.state(), eventInput.address(), input.address()};
    }

    /**
     * Writes the field's values at once, since they last only until the next call. Returns false if the call failed,
     * which to Falco means no value.
     */
    boolean writeTo(DataOutputStream out, RawEvent event, boolean explains) throws IOException {
        if (request.fieldId() == HostJob.Request.EVENT_INFO) {
            writeInfo(out, event);
            return true;
        }
        field.view().putLong(RESULT, 0).putLong(RESULT_COUNT, isAdmitted ? UNSET : 0);
        if (isAdmitted && (int) plugin.call(Call.EXTRACT_FIELDS, arguments) != NativePlugin.SUCCESS) {
            out.writeInt(Wire.EXTRACTION_FAILED);
            Wire.writeText(out, explains ? plugin.lastError() : "");
            return false;
        }
        long count = field.view().getLong(RESULT_COUNT);
        if (count == UNSET) {
            throw new Refusal(
                    "reported success and did not set res_len, which Falco does not clear, so Falco crashes; set it to 0 for no value");
        }
        if (count < 0 || count > (request.isList() ? Limits.VALUES_OF_A_FIELD : 1)) {
            throw new Refusal("gave " + Long.toUnsignedString(count) + " values"
                    + (request.isList() ? "" : ", but the field is not a list"));
        }
        out.writeInt((int) count);
        for (long i = 0; i < count; i++) {
            writeValue(out, nonNull(field.view().getLong(RESULT)), i);
        }
        return true;
    }

    private void writeValue(DataOutputStream out, Pointer values, long i) throws IOException {
        switch (request.type()) {
            case CHARBUF -> Wire.writeBytes(out, string(nonNull(values.getLong(i * Struct.POINTER))));
            case BOOL -> out.writeLong(Integer.toUnsignedLong(values.getInt(i * Integer.BYTES)));
            case IPADDR, IPNET -> {
                int length = values.getInt(i * BUFFER_SIZE);
                if (length != 4 && length != 16) {
                    throw new Refusal("gave an address of " + length + " bytes, where one has 4 or 16");
                }
                Wire.writeBytes(
                        out,
                        nonNull(values.getLong(i * BUFFER_SIZE + Struct.POINTER))
                                .getByteArray(0, length));
            }
            default -> out.writeLong(values.getLong(i * Long.BYTES));
        }
    }

    private void writeInfo(DataOutputStream out, RawEvent event) throws IOException {
        long text =
                plugin.has(Call.EVENT_TO_STRING) ? plugin.call(Call.EVENT_TO_STRING, arguments[0], arguments[1]) : 0;
        byte[] bytes = text == 0 ? new byte[0] : string(new Pointer(text));
        out.writeInt(1);
        Wire.writeBytes(out, bytes.length > 0 ? bytes : event.description().getBytes(ISO_8859_1));
    }

    private static byte[] string(Pointer start) {
        return start.getByteArray(0, (int) start.indexOf(0, (byte) 0));
    }

    private static Pointer nonNull(long address) {
        if (address == 0) {
            throw new Refusal("gave a NULL pointer as a value, on which Falco crashes");
        }
        return new Pointer(address);
    }

    private static int typeCode(FieldType type) {
        return switch (type) {
            case UINT64 -> 8;
            case RELTIME -> 20;
            case ABSTIME -> 21;
            case BOOL -> 25;
            case IPADDR -> 40;
            case IPNET -> 41;
            default -> 9;
        };
    }
}
