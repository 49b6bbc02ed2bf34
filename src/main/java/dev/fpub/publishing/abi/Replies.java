package dev.fpub.publishing.abi;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** The child's end of the pipe to fpub. A plugin's own threads may reply too, so each reply is written whole. */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
final class Replies {
    /** What follows a reply's first byte. */
    @FunctionalInterface
    interface Body {
        void write(DataOutputStream out) throws IOException;
    }

    private static final int USUAL_SIZE = 2048;

    private final OutputStream pipe;

    Replies(OutputStream pipe) {
        this.pipe = pipe;
    }

    /** Nothing is held back, so a crash loses no earlier event. */
    void send(Wire.Reply reply, Body body) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(USUAL_SIZE);
        try {
            bytes.write(reply.ordinal());
            body.write(new DataOutputStream(bytes));
            synchronized (pipe) {
                bytes.writeTo(pipe);
            }
        } catch (IOException fpubIsGone) {
            Confinement.exit(1);
        }
    }

    void send(Wire.Reply reply, String text) {
        send(reply, out -> Wire.writeText(out, text));
    }
}
