package dev.fpub.publishing.abi;

import com.sun.jna.Pointer;
import dev.fpub.lang.eval.Ending;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Takes events through started plugins: from the source or from fpub's payloads, to the parsers, to the extractors. */
final class Capture {
    private static final long BUSY_WAIT_NANOS = 20_000_000;
    private static final long PAUSE_NANOS = 1_000_000;

    private final HostJob.Feed feed;
    private final boolean explains;
    private final List<NativePlugin> plugins;
    private final List<NativePlugin> parsers = new ArrayList<>();
    private final List<Extraction> extractions = new ArrayList<>();
    private final Struct eventInput;
    private final Struct parseInput;
    private final Owner owner;
    private final Breadcrumb breadcrumb;
    private final Replies replies;
    private Struct buffer = new Struct(1);
    private long number;

    /** Plugins remember what they have decoded by an event's number, so numbers go on from the process's last one. */
    Capture(
            HostJob job,
            List<NativePlugin> plugins,
            Owner owner,
            Breadcrumb breadcrumb,
            Replies replies,
            long lastNumber) {
        this.feed = job.feed();
        this.explains = job.explains();
        this.plugins = plugins;
        this.owner = owner;
        this.breadcrumb = breadcrumb;
        this.replies = replies;
        this.number = lastNumber;
        this.eventInput = new Struct(24).set(16, Struct.of(feed.source()));
        this.parseInput = owner.parseInput();
        for (int i = 0; i < plugins.size(); i++) {
            if (job.plugins().get(i).parses() && plugins.get(i).parsesPluginEvents()) {
                parsers.add(plugins.get(i));
            }
        }
        for (HostJob.Request request : job.requests()) {
            extractions.add(new Extraction(request, plugins.get(request.plugin()), owner, eventInput));
        }
    }

    long lastNumber() {
        return number;
    }

    void ofPayloads(DataInputStream in) throws IOException {
        tellAll(Call.CAPTURE_OPEN);
        for (long label = in.readLong(); label != Wire.NO_MORE_PAYLOADS; label = in.readLong()) {
            long time = in.readLong();
            byte[] payload = Wire.readBytes(in);
            if (buffer.view().capacity() < RawEvent.sizeFor(payload)) {
                buffer = new Struct(2 * RawEvent.sizeFor(payload));
            }
            process(RawEvent.in(buffer, feed.sourceId(), time, payload), label);
        }
        tellAll(Call.CAPTURE_CLOSE);
    }

    Ending.Cause ofSource() {
        NativePlugin source = plugins.get(0);
        long handle = source.open(feed.parameters());
        tellAll(Call.CAPTURE_OPEN);
        Ending.Cause cause = drain(source, handle);
        tellAll(Call.CAPTURE_CLOSE);
        source.call(Call.CLOSE, source.state(), handle);
        return cause;
    }

    /** Events may come with any code, and are taken first. A timeout only means that there is no more yet. */
    private Ending.Cause drain(NativePlugin source, long handle) {
        HostJob.Bounds bounds = feed.bounds();
        Struct batch = new Struct(16);
        long start = System.nanoTime();
        long lastEvent = start;
        long events = 0;
        while (true) {
            batch.view().putInt(0, 0);
            int code = (int) source.call(Call.NEXT_BATCH, source.state(), handle, batch.address(), batch.address() + 8);
            long count = Integer.toUnsignedLong(batch.view().getInt(0));
            if (count == 0 && code == NativePlugin.SUCCESS) {
                throw new Refusal("reported success and gave no event; it must report a timeout then");
            }
            for (long i = 0; i < count; i++) {
                if (events == bounds.events()) {
                    return Ending.Cause.MAX_EVENTS;
                }
                RawEvent event = new RawEvent(new Pointer(batch.view().getLong(8)).getLong(i * Struct.POINTER));
                breadcrumb.atEvent(++events);
                Optional<String> fault = event.complete(feed.sourceId());
                if (fault.isPresent()) {
                    throw source.refusal(Call.NEXT_BATCH, fault.get());
                }
                process(event, events);
            }
            if (code == NativePlugin.EOF) {
                return Ending.Cause.FINISHED;
            }
            source.require(Call.NEXT_BATCH, code == NativePlugin.TIMEOUT ? NativePlugin.SUCCESS : code);
            long now = System.nanoTime();
            lastEvent = count > 0 ? now : lastEvent;
            if (events == bounds.events()) {
                return Ending.Cause.MAX_EVENTS;
            } else if (breadcrumb.mustStop()) {
                return Ending.Cause.ENOUGH;
            } else if (events > 0 && now - lastEvent > bounds.idleNanos()) {
                return Ending.Cause.IDLE;
            } else if (now - start > bounds.nanos()) {
                return Ending.Cause.TIME_LIMIT;
            } else if (now - lastEvent > BUSY_WAIT_NANOS) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    private void process(RawEvent event, long label) {
        breadcrumb.atEvent(label);
        eventInput.view().putLong(0, event.address()).putLong(8, ++number);
        for (NativePlugin parser : parsers) {
            // Falco goes on after a parser's failure.
            parser.call(Call.PARSE_EVENT, parser.state(), eventInput.address(), parseInput.address());
        }
        replies.send(Wire.Reply.EVENT, out -> {
            out.writeLong(label);
            out.writeLong(event.time());
            boolean isFaultless = true;
            for (int i = 0; i < extractions.size(); i++) {
                breadcrumb.atRequest(i);
                isFaultless &= extractions.get(i).writeTo(out, event, explains || isFaultless);
            }
        });
        breadcrumb.atRequest(Breadcrumb.NONE);
        breadcrumb.atEvent(Breadcrumb.NONE);
    }

    private void tellAll(Call capture) {
        breadcrumb.atEvent(Breadcrumb.NONE);
        for (NativePlugin plugin : plugins) {
            plugin.tell(capture, owner.captureInput());
        }
    }
}
