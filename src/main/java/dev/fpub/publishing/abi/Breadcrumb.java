package dev.fpub.publishing.abi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Where the child is, in a file that both processes have in memory. It costs the child no system call, and fpub can
 * still read it after a crash.
 */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
public final class Breadcrumb {
    /** Stands for no event, and for no request. */
    public static final int NONE = -1;

    private static final int STEPS = 0;
    private static final int EVENT = 8;
    private static final int CALL = 16;
    private static final int PLUGIN = 20;
    private static final int REQUEST = 24;
    private static final int STOP = 28;
    private static final int SIZE = 32;

    private final ByteBuffer shared;

    public Breadcrumb(Path file) throws IOException {
        try (FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            shared = channel.map(FileChannel.MapMode.READ_WRITE, 0, SIZE).order(ByteOrder.nativeOrder());
        }
    }

    void enter(int plugin, Call call) {
        shared.putInt(PLUGIN, plugin).putInt(CALL, call.ordinal()).putLong(STEPS, (steps() + 1) | 1);
    }

    void leave() {
        shared.putLong(STEPS, steps() + 1);
    }

    void atEvent(long label) {
        shared.putLong(EVENT, label);
    }

    void atRequest(int index) {
        shared.putInt(REQUEST, index);
    }

    /** Grows whenever a call begins or ends. It is 0 until the child touches a plugin. */
    public long steps() {
        return shared.getLong(STEPS);
    }

    public boolean isInCall() {
        return steps() % 2 == 1;
    }

    /** The call that is running, or else the last one. */
    public Call call() {
        return Call.values()[shared.getInt(CALL)];
    }

    /** An index into the job's plugins. */
    public int plugin() {
        return shared.getInt(PLUGIN);
    }

    /** The label of the event at hand. */
    public long event() {
        return shared.getLong(EVENT);
    }

    /** An index into the job's requests. */
    public int request() {
        return shared.getInt(REQUEST);
    }

    /** The one thing that fpub writes here: whether the child is to close the source now. */
    public void setStop(boolean stop) {
        shared.putInt(STOP, stop ? 1 : 0);
    }

    boolean mustStop() {
        return shared.getInt(STOP) != 0;
    }
}
