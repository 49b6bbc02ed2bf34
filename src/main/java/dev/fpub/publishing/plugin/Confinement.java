package dev.fpub.publishing.plugin;

import com.sun.jna.NativeLibrary;
import java.util.concurrent.locks.LockSupport;

/** The side of {@link ChildJvm} that runs in the child. It sees to it that no process of a plugin outlives fpub. */
public final class Confinement {
    private static final int PR_SET_CHILD_SUBREAPER = 36;
    private static final long WATCH_NANOS = 1_000_000_000;

    private Confinement() {}

    /** Call this before a plugin is loaded. */
    public static void enter() {
        // After a crash, fpub finds the plugin's processes by this session.
        system("setsid");
        // A daemon leaves the session, but stays a descendant of this process.
        system("prctl", PR_SET_CHILD_SUBREAPER, 1L, 0L, 0L, 0L);
        int parent = system("getppid");
        Thread watch = new Thread(() -> {
            // If fpub is killed while a plugin hangs, nothing else would end this process.
            while (system("getppid") == parent) {
                LockSupport.parkNanos(WATCH_NANOS);
            }
            exit(1);
        });
        watch.setDaemon(true);
        watch.start();
    }

    /** An orderly exit would run the plugins' destructors and wait for their threads. */
    public static void exit(int code) {
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(code);
    }

    /** Calls a function of the C library. */
    public static int system(String function, Object... arguments) {
        return NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
    }
}
