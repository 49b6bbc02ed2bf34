package dev.fpub.publishing.abi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** The two pipes between fpub and the child. fpub sends an {@link Inquiry}, or a {@link HostJob} and any payloads, and the child replies. */
public final class Wire {
    /** The label that follows the last payload. Each payload is a label, its time in nanoseconds, and bytes. */
    public static final long NO_MORE_PAYLOADS = -1;

    /** In place of the count of a field's values: the call failed, and the plugin's error follows. */
    public static final int EXTRACTION_FAILED = -1;

    /** A line that the child prints among the plugins' output, between their start and the opening of the source. */
    public static final String OPENING = "\0fpub opens the source";

    /** The first byte of each request. */
    enum Request {
        INQUIRY,
        JOB
    }

    /** The first byte of each reply. */
    public enum Reply {
        /** The answers to an {@link Inquiry} follow. */
        ANSWERS,
        /** A plugin has started. A {@link Started} follows. */
        STARTED,
        /** A plugin asked for a table. Its name follows, or empty text if it asked for the list of tables. */
        NEEDS_TABLE,
        /** A plugin asked to have a routine run in the background. */
        NEEDS_ROUTINE,
        /** An event's label and time follow, and for each request a count and that many numbers or byte strings. */
        EVENT,
        /** The call in the {@link Breadcrumb} went wrong. A sentence follows, and the child exits. */
        FAILED,
        /** The job is over and the plugins are destroyed. The ordinal of an {@link Ending.Cause} follows. */
        DONE
    }

    /**
     * What a plugin tells only once it has started.
     *
     * @param extractsOthers whether it extracts from events of another type than plugin events, or names no type
     * @param parsesOthers the same for parsing
     * @param eventSchema empty text if it names none
     */
    public record Started(boolean extractsOthers, boolean parsesOthers, String eventSchema) {
        void write(DataOutputStream out) throws IOException {
            out.writeBoolean(extractsOthers);
            out.writeBoolean(parsesOthers);
            writeText(out, eventSchema);
        }

        public static Started read(DataInputStream in) throws IOException {
            return new Started(in.readBoolean(), in.readBoolean(), readText(in));
        }
    }

    private Wire() {}

    public static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    public static byte[] readBytes(DataInputStream in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }

    static void writeText(DataOutputStream out, String text) throws IOException {
        writeBytes(out, text.getBytes(UTF_8));
    }

    public static String readText(DataInputStream in) throws IOException {
        return new String(readBytes(in), UTF_8);
    }
}
