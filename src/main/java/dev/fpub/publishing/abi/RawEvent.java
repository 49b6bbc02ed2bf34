package dev.fpub.publishing.abi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** A plugin event in memory: a packed header, the id of the plugin that made it, and the payload. */
record RawEvent(long address) {
    static final int PLUGIN_EVENT = 322;

    private static final int TIME = 0;
    private static final int THREAD = 8;
    private static final int SIZE = 16;
    private static final int TYPE = 20;
    private static final int PARAMETER_COUNT = 22;
    private static final int ID_LENGTH = 26;
    private static final int PAYLOAD_LENGTH = 30;
    private static final int ID = 34;
    private static final int PAYLOAD = 38;
    private static final long UNSET = -1;
    private static final int DESCRIBED_BYTES = 50;

    static int sizeFor(byte[] payload) {
        return PAYLOAD + payload.length;
    }

    /** Builds an event in a buffer that is large enough. */
    static RawEvent in(Struct buffer, int sourceId, long time, byte[] payload) {
        buffer.view()
                .putLong(TIME, time)
                .putLong(THREAD, UNSET)
                .putInt(SIZE, sizeFor(payload))
                .putShort(TYPE, (short) PLUGIN_EVENT)
                .putInt(PARAMETER_COUNT, 2)
                .putInt(ID_LENGTH, Integer.BYTES)
                .putInt(PAYLOAD_LENGTH, payload.length)
                .putInt(ID, sourceId)
                .put(PAYLOAD, payload);
        return new RawEvent(buffer.address());
    }

    /** Checks an event that a source gave, and fills in what Falco does. Returns what is wrong with it, if anything. */
    Optional<String> complete(int sourceId) {
        if (address == 0) {
            return Optional.of("gave a NULL event");
        }
        ByteBuffer header = ByteBuffer.wrap(pointer().getByteArray(0, PAYLOAD)).order(ByteOrder.nativeOrder());
        if (header.getShort(TYPE) != PLUGIN_EVENT || header.getInt(PARAMETER_COUNT) != 2) {
            return Optional.of("gave an event of the type " + header.getShort(TYPE) + " with "
                    + header.getInt(PARAMETER_COUNT) + " parameters, where Falco takes only the type 322 with 2");
        }
        if (header.getInt(ID) != 0 && header.getInt(ID) != sourceId) {
            return Optional.of(
                    "gave an event with the plugin id " + header.getInt(ID) + ", but the plugin's id is " + sourceId);
        }
        header.putInt(ID, sourceId)
                .putLong(THREAD, UNSET)
                .putLong(TIME, header.getLong(TIME) == UNSET ? now() : header.getLong(TIME));
        pointer().write(0, header.array(), 0, PAYLOAD);
        return Optional.empty();
    }

    long time() {
        return pointer().getLong(TIME);
    }

    /** What Falco gives as {@code evt.plugininfo} if the plugin has nothing to say. */
    String description() {
        int length = pointer().getInt(PAYLOAD_LENGTH);
        String start = new String(pointer().getByteArray(PAYLOAD, Math.min(length, DESCRIBED_BYTES)), ISO_8859_1);
        return "datalen=" + length + " data="
                + (!start.matches("\\p{Print}*") ? "<binary>" : length > DESCRIBED_BYTES ? start + "..." : start);
    }

    private Pointer pointer() {
        return new Pointer(address);
    }

    private static long now() {
        return Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
    }
}
