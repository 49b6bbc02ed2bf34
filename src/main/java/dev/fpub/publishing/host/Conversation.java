package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.publishing.abi.Breadcrumb;
import dev.fpub.publishing.abi.Call;
import dev.fpub.publishing.abi.HostJob;
import dev.fpub.publishing.abi.Wire;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One job, from sending it to the child's last reply. */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
final class Conversation {
    private static final Wire.Reply[] REPLIES = Wire.Reply.values();
    private static final Duration PAUSE = Duration.ofMillis(250);

    /** The events of a job that has some. */
    record Events(PluginInput input, EventDecoder decoder, PluginRunner.Listener listener, Optional<LogWriter> log) {}

    private final Child child;
    private final List<HostedPlugin> plugins;
    private final Optional<Events> events;
    private final HostSettings settings;
    private final List<Wire.Started> started = new ArrayList<>();
    private Optional<Failure> wish = Optional.empty();
    private boolean needsRoutines;
    private OptionalLong enoughAt = OptionalLong.empty();
    private long lastEventAt;
    private boolean hasReadLog;

    Conversation(Child child, List<HostedPlugin> plugins, Optional<Events> events, HostSettings settings) {
        this.child = child;
        this.plugins = plugins;
        this.events = events;
        this.settings = settings;
    }

    /** What each plugin told once it had started. It is short if one did not start. */
    List<Wire.Started> started() {
        return started;
    }

    boolean needsRoutines() {
        return needsRoutines;
    }

    /** If this throws, the child is of no more use. */
    Ending.Cause hold(HostJob job) throws IOException {
        DataOutputStream out = child.begin(settings.limit(), () -> {
            stopIfDue();
            events.ifPresent(known -> known.listener.waiting());
        });
        // The child replies while it reads, so the two cannot take turns on one thread.
        Task<Boolean> sending = Task.start(() -> send(job, out));
        try {
            Ending.Cause cause = listen(child.replies());
            return !sending.join()
                    ? Ending.Cause.MAX_EVENTS
                    : hasReadLog && cause == Ending.Cause.ENOUGH ? Ending.Cause.FINISHED : cause;
        } catch (EOFException ended) {
            throw wish.isPresent()
                    ? wish.get()
                    : new Postmortem(
                                    child,
                                    "the plugin " + suspect().name(),
                                    suspect().location(),
                                    place())
                            .ofSilence(Postmortem.Stage.RUNNING, again());
        }
    }

    private boolean send(HostJob job, DataOutputStream out) {
        try {
            job.write(out);
            out.flush();
            return job.feed().mode() != HostJob.Mode.PAYLOADS
                    || PayloadFeeder.send(
                            events.orElseThrow().input, settings.maxEvents().orElse(Long.MAX_VALUE), out);
        } catch (IOException childIsGone) {
            // The replies end too, and tell why.
            return false;
        }
    }

    private Ending.Cause listen(DataInputStream in) throws IOException {
        while (true) {
            switch (REPLIES[in.readByte()]) {
                case ANSWERS -> throw new IllegalStateException("a job has no answers");
                case STARTED -> {
                    started.add(Wire.Started.read(in));
                    // A plugin that only looked at the list of tables has shown that it can do without them.
                    wish = Optional.empty();
                }
                case NEEDS_TABLE -> {
                    String table = Wire.readText(in);
                    wish = Optional.of(unchecked(
                            table.isEmpty()
                                    ? "Falco's tables, such as its thread table"
                                    : table.equals("threads") ? "Falco's thread table" : "the table '" + table + "'"));
                    if (!table.isEmpty()) {
                        throw wish.get();
                    }
                }
                case NEEDS_ROUTINE -> {
                    needsRoutines = true;
                    wish = Optional.of(unchecked("Falco's threads for routines"));
                }
                case EVENT -> deliver(events.orElseThrow(), in);
                case FAILED -> {
                    String what = Wire.readText(in);
                    child.printed().take();
                    throw wish.orElseGet(() -> error(what));
                }
                case DONE -> {
                    return Ending.Cause.values()[in.readByte()];
                }
            }
        }
    }

    private void deliver(Events to, DataInputStream in) throws IOException {
        // A plugin that gives events works without what it asked for, so a later fault is its own.
        wish = Optional.empty();
        boolean hasEnough = to.listener.accept(to.decoder.read(in));
        lastEventAt = System.nanoTime();
        if (hasEnough && enoughAt.isEmpty()) {
            enoughAt = OptionalLong.of(lastEventAt);
        }
        stopIfDue();
    }

    /** A source goes on for a while if its events keep coming, since a later one may crash the plugin. */
    private void stopIfDue() {
        long now = System.nanoTime();
        events.ifPresent(known -> known.log.ifPresent(log -> feed(known, log, now)));
        if (enoughAt.isPresent()
                && (now - enoughAt.getAsLong() > settings.idleLimit().toNanos()
                        || now - lastEventAt > PAUSE.toNanos())) {
            child.breadcrumb().setStop(true);
        }
    }

    /** A plugin that follows a file never ends, so it is stopped once the lines' events have come, or no more do. */
    private void feed(Events known, LogWriter log, long now) {
        long count = known.decoder.count();
        boolean isOpen = count > 0
                || (started.size() == plugins.size() && child.breadcrumb().call() == Call.NEXT_BATCH);
        if (isOpen && log.advance(count)) {
            lastEventAt = now;
            known.listener.appended();
        } else if (log.isDone()
                && now - lastEventAt > (log.expectsMore(count) ? settings.idleLimit() : PAUSE).toNanos()) {
            hasReadLog = true;
            child.breadcrumb().setStop(true);
        }
    }

    /** Tables are asked for in {@code plugin_init}, so the plugin that asks is the first that has not started. */
    private Failure unchecked(String need) {
        HostedPlugin plugin = plugins.get(
                started.size() < plugins.size()
                        ? started.size()
                        : child.breadcrumb().plugin());
        return FindingId.PLUGIN_UNCHECKED.failure(
                plugin.location(),
                "the plugin " + plugin.name() + " needs " + need + ", which fpub does not have, so it was not run",
                "Test its rules on field values, and start it in a real Falco.");
    }

    /** For a call that went wrong. {@code what} goes on from the call's name. */
    private Failure error(String what) {
        Call call = child.breadcrumb().call();
        return FindingId.PLUGIN_ERROR.failure(
                call == Call.INIT ? suspect().configLocation() : suspect().location(),
                call + " of " + suspect().name() + place() + " " + LastWords.shortened(what) + again(),
                switch (call) {
                    case INIT ->
                        "Correct the plugin or its configuration; Falco would exit at start. fpub gives a plugin no environment variables.";
                    case OPEN -> "Check the parameters. A path in a test starts at the test's folder.";
                    default -> "Correct the plugin or its input; Falco would stop here.";
                });
    }

    private HostedPlugin suspect() {
        return plugins.get(Math.min(child.breadcrumb().plugin(), plugins.size() - 1));
    }

    private String again() {
        if (child.breadcrumb().plugin() > 0 && suspect().equals(plugins.get(0))) {
            return " (Falco starts a plugin once for each source that it accepts, all in one process, and this was the second)";
        }
        return child.hasRunBefore() && child.breadcrumb().call() == Call.INIT
                ? " (it had been started and destroyed before in the same process, as happens when Falco reloads)"
                : "";
    }

    /** The event and the field that the child had at hand, or empty text. */
    private String place() {
        Breadcrumb at = child.breadcrumb();
        return events.map(known -> at.event() != Breadcrumb.NONE
                        ? " on " + known.input.name(at.event())
                                + (at.request() == Breadcrumb.NONE
                                        ? ""
                                        : " for the field " + known.decoder.key(at.request()))
                        : at.call() != Call.NEXT_BATCH
                                ? ""
                                : known.decoder.count() == 0
                                        ? " before the first event"
                                        : " after event " + known.decoder.count())
                .orElse("");
    }
}
