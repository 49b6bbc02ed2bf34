package dev.fpub.publishing.abi;

import static dev.fpub.publishing.plugin.Confinement.system;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import dev.fpub.lang.eval.Ending;
import dev.fpub.publishing.plugin.Confinement;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The child process. It takes one job after another from fpub, until that closes the pipe or a plugin fails. */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
public final class HostMain {
    private static final int RTLD_NOW_LOCAL = 2;

    // A library that is no longer referred to is unloaded, which one made with Go does not survive.
    private final Map<String, NativeLibrary> libraries = new HashMap<>();
    private final DataInputStream jobs;
    private final Replies replies;
    private final Breadcrumb breadcrumb;
    private final PrintStream printed = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    private final Owner owner;
    // The plugins may point into a job's memory until they are destroyed, so that is kept until the next job.
    private @Nullable Capture capture;

    private HostMain(InputStream jobs, OutputStream replies, Breadcrumb breadcrumb) {
        this.jobs = new DataInputStream(new BufferedInputStream(jobs));
        this.replies = new Replies(replies);
        this.breadcrumb = breadcrumb;
        this.owner = new Owner(this.replies, printed);
    }

    /** The one argument is the breadcrumb's file. */
    public static void main(String[] arguments) throws IOException {
        // The pipes are opened anew before the plugins get other standard streams, so a plugin cannot disturb them.
        HostMain host = new HostMain(
                new FileInputStream("/dev/stdin"),
                new FileOutputStream("/dev/stdout"),
                new Breadcrumb(Path.of(arguments[0])));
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
            NativePlugin plugin = load(plugins.size(), wanted);
            // Falco leaves the tables NULL for a plugin that neither extracts nor parses.
            Wire.Started started = plugin.init(
                    owner.initInput(wanted.config(), plugin.has(Call.EXTRACT_FIELDS) || plugin.has(Call.PARSE_EVENT)));
            replies.send(Wire.Reply.STARTED, started::write);
            plugins.add(plugin);
        }
        capture = new Capture(job, plugins, owner, breadcrumb, replies, capture == null ? 0 : capture.lastNumber());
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

    private NativePlugin load(int index, HostJob.Plugin plugin) {
        breadcrumb.enter(index, Call.LOAD);
        try {
            NativeLibrary library = libraries.computeIfAbsent(
                    plugin.library(),
                    path -> NativeLibrary.getInstance(path, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_NOW_LOCAL)));
            return new NativePlugin(index, plugin, library, breadcrumb);
        } catch (UnsatisfiedLinkError e) {
            throw new Refusal("failed: " + e.getMessage());
        } finally {
            breadcrumb.leave();
        }
    }

    private void enter(String directory) throws IOException {
        if (system("chdir", directory) != 0) {
            throw new IOException("cannot enter " + directory);
        }
    }
}
