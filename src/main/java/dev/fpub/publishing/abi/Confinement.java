package dev.fpub.publishing.abi;

import com.sun.jna.NativeLibrary;
import java.util.concurrent.locks.LockSupport;

/** Sees to it, in the child process, that no process of a plugin outlives fpub. */
final class Confinement {
    private static final int PR_SET_CHILD_SUBREAPER = 36;
    private static final long WATCH_NANOS = 1_000_000_000;

    private Confinement() {}

    /** Call this before a plugin is loaded. */
    static void enter() {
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
    static void exit(int code) {
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(code);
    }

    /** Calls a function of the C library. */
    static int system(String function, Object... arguments) {
        return NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
    }
}
