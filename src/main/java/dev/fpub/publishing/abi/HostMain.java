package dev.fpub.publishing.abi;

import static dev.fpub.publishing.abi.Confinement.system;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.eval.Ending;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The child process. It takes one request after another from fpub, until that closes the pipe or a plugin fails. */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
public final class HostMain {
    private static final int RTLD_NOW_LOCAL = 2;

    // A library that is no longer referred to is unloaded, which one made with Go does not survive.
    private final Map<String, NativeLibrary> libraries = new HashMap<>();
    private final DataInputStream jobs;
    private final Replies replies;
    private final Breadcrumb breadcrumb;
    private final PrintStream printed = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    private final Path scratch;
    // Its callbacks take a while to set up, and an inquiry needs none.
    private final Lazy<Owner> owner;
    // The plugins may point into a job's memory until they are destroyed, so that is kept until the next job.
    private @Nullable Capture capture;

    private HostMain(InputStream jobs, OutputStream replies, Path breadcrumb) throws IOException {
        this.jobs = new DataInputStream(new BufferedInputStream(jobs));
        this.replies = new Replies(replies);
        this.breadcrumb = new Breadcrumb(breadcrumb);
        this.scratch = breadcrumb.resolveSibling("");
        this.owner = new Lazy<>(() -> new Owner(this.replies, printed));
    }

    /** Serves requests in this process, for the run that the child's caches are recorded from. */
    public static void rehearse(byte[] requests, Path breadcrumb) throws IOException {
        new HostMain(new ByteArrayInputStream(requests), OutputStream.nullOutputStream(), breadcrumb).serve();
    }

    /** The one argument is the breadcrumb's file, in a folder that programs can be run from. */
    public static void main(String[] arguments) throws IOException {
        // The pipes are opened anew before the plugins get other standard streams, so a plugin cannot disturb them.
        HostMain host = new HostMain(
                new FileInputStream("/dev/stdin"), new FileOutputStream("/dev/stdout"), Path.of(arguments[0]));
        system("dup2", 2, 1);
        system("dup2", system("open", "/dev/null", 0), 0);
        Confinement.enter();
        try {
            host.serve();
        } finally {
            // A plugin may print through C's buffers.
            system("fflush", 0L);
        }
        Confinement.exit(0);
    }

    private void serve() throws IOException {
        try {
            while (true) {
                if (jobs.readByte() == Wire.Request.INQUIRY.ordinal()) {
                    Inquiry inquiry = Inquiry.read(jobs);
                    replies.send(Wire.Reply.ANSWERS, inquiry.answers(load(0, inquiry.library()), breadcrumb));
                    continue;
                }
                Ending.Cause cause = run(HostJob.read(jobs));
                system("fflush", 0L);
                replies.send(Wire.Reply.DONE, out -> out.writeByte(cause.ordinal()));
            }
        } catch (EOFException noMoreJobs) {
            // fpub is done, or gone.
        } catch (Refusal refusal) {
            replies.send(Wire.Reply.FAILED, requireNonNull(refusal.getMessage()));
        }
    }

    private Ending.Cause run(HostJob job) throws IOException {
        breadcrumb.atEvent(Breadcrumb.NONE);
        breadcrumb.atRequest(Breadcrumb.NONE);
        enter(job.directory());
        List<NativePlugin> plugins = new ArrayList<>();
        for (HostJob.Plugin wanted : job.plugins()) {
            NativePlugin plugin =
                    new NativePlugin(plugins.size(), wanted, load(plugins.size(), wanted.library()), breadcrumb);
            // Falco leaves the tables NULL for a plugin that neither extracts nor parses.
            Wire.Started started = plugin.init(owner.get()
                    .initInput(wanted.config(), plugin.has(Call.EXTRACT_FIELDS) || plugin.has(Call.PARSE_EVENT)));
            replies.send(Wire.Reply.STARTED, started::write);
            plugins.add(plugin);
        }
        capture =
                new Capture(job, plugins, owner.get(), breadcrumb, replies, capture == null ? 0 : capture.lastNumber());
        Ending.Cause cause = Ending.Cause.FINISHED;
        if (job.feed().mode() == HostJob.Mode.PAYLOADS) {
            capture.ofPayloads(jobs);
        } else if (job.feed().mode() == HostJob.Mode.OPEN) {
            enter(job.feed().directory());
            system("fflush", 0L);
            printed.println(Wire.OPENING);
            cause = capture.ofSource();
        }

        for (NativePlugin plugin : plugins) {
            // Falco destroys only a state that it was given.
            if (plugin.state() != 0) {
                plugin.call(Call.DESTROY, plugin.state());
            }
        }

        return cause;
    }

    private NativeLibrary load(int index, String path) throws IOException {
        // JNA sets itself up first, so that a fault from here on is the plugin's.
        NativeLibrary.getProcess();
        breadcrumb.enter(index, Call.LOAD);
        try {
            if (!libraries.containsKey(path)) {
                libraries.put(path, open(path));
            }
            return libraries.get(path);
        } catch (UnsatisfiedLinkError e) {
            // JNA's first line is its own; the second is the loader's.
            List<String> lines = String.valueOf(e.getMessage()).lines().toList();
            throw new Refusal("failed: " + lines.get(Math.min(1, lines.size() - 1)));
        } finally {
            breadcrumb.leave();
        }
    }

    private NativeLibrary open(String path) throws IOException {
        Map<String, Integer> flags = Map.of(Library.OPTION_OPEN_FLAGS, RTLD_NOW_LOCAL);
        try {
            return NativeLibrary.getInstance(path, flags);
        } catch (UnsatisfiedLinkError e) {
            // That is the loader's word for a file system that is mounted noexec, where a copy will load.
            if (!String.valueOf(e.getMessage()).contains("failed to map segment")) {
                throw e;
            }
            return NativeLibrary.getInstance(
                    Files.copy(Path.of(path), scratch.resolve("copy-" + libraries.size() + ".so"))
                            .toString(),
                    flags);
        }
    }

    private void enter(String directory) throws IOException {
        if (system("chdir", directory) != 0) {
            throw new IOException("cannot enter " + directory);
        }
    }
}
