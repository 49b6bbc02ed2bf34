package dev.fpub.publishing.abi;

import dev.fpub.lang.falco.FieldType;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One life of some plugins: the child starts them, gives them events, and destroys them.
 *
 * @param directory the working directory in which they start
 * @param requests what is extracted from each event
 * @param explains whether every failed extraction comes with the plugin's error, and not only an event's first
 */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
public record HostJob(List<Plugin> plugins, String directory, Feed feed, List<Request> requests, boolean explains) {
    /** A library and its configuration. {@code parses} says that it parses the events of the job's source. */
    public record Plugin(String library, Set<String> exports, String config, boolean parses) {}

    /** Where the events come from. */
    public enum Mode {
        NO_EVENTS,
        PAYLOADS,
        /** The first plugin is opened. */
        OPEN
    }

    /** The events. All but the mode, the source's name and its id is for {@link Mode#OPEN}. */
    public record Feed(Mode mode, String source, int sourceId, String parameters, String directory, Bounds bounds) {
        public static final Feed NONE = new Feed(Mode.NO_EVENTS, "", 0, "", "", new Bounds(0, 0, 0));
    }

    /** When a source is closed though it has not ended. The idle time counts only once there has been an event. */
    public record Bounds(long events, long nanos, long idleNanos) {}

    /**
     * One field with its argument.
     *
     * @param plugin an index into the job's plugins
     * @param fieldId the field's index in the plugin's list, or {@link #EVENT_INFO}
     */
    public record Request(int plugin, int fieldId, String name, FieldType type, boolean isList, Argument argument) {
        /** Asks for {@code evt.plugininfo}. */
        public static final int EVENT_INFO = -1;
    }

    /** What stands in a field's brackets. A number is both a key and an index if the field takes both. */
    public record Argument(Optional<String> key, long index) {
        public static final long NO_INDEX = -1;
        public static final Argument NONE = new Argument(Optional.empty(), NO_INDEX);
    }

    public void write(DataOutputStream out) throws IOException {
        out.writeByte(Wire.Request.JOB.ordinal());
        out.writeInt(plugins.size());
        for (Plugin plugin : plugins) {
            Wire.writeText(out, plugin.library);
            Wire.writeText(out, String.join(" ", plugin.exports));
            Wire.writeText(out, plugin.config);
            out.writeBoolean(plugin.parses);
        }
        Wire.writeText(out, directory);
        out.writeByte(feed.mode.ordinal());
        Wire.writeText(out, feed.source);
        out.writeInt(feed.sourceId);
        Wire.writeText(out, feed.parameters);
        Wire.writeText(out, feed.directory);
        out.writeLong(feed.bounds.events);
        out.writeLong(feed.bounds.nanos);
        out.writeLong(feed.bounds.idleNanos);
        out.writeInt(requests.size());
        for (Request request : requests) {
            out.writeInt(request.plugin);
            out.writeInt(request.fieldId);
            Wire.writeText(out, request.name);
            out.writeByte(request.type.ordinal());
            out.writeBoolean(request.isList);
            out.writeBoolean(request.argument.key.isPresent());
            if (request.argument.key.isPresent()) {
                Wire.writeText(out, request.argument.key.get());
            }
            out.writeLong(request.argument.index);
        }
        out.writeBoolean(explains);
    }

    static HostJob read(DataInputStream in) throws IOException {
        List<Plugin> plugins = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            plugins.add(new Plugin(
                    Wire.readText(in), Set.of(Wire.readText(in).split(" ")), Wire.readText(in), in.readBoolean()));
        }
        String directory = Wire.readText(in);
        Feed feed = new Feed(
                Mode.values()[in.readByte()],
                Wire.readText(in),
                in.readInt(),
                Wire.readText(in),
                Wire.readText(in),
                new Bounds(in.readLong(), in.readLong(), in.readLong()));
        List<Request> requests = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            requests.add(new Request(
                    in.readInt(),
                    in.readInt(),
                    Wire.readText(in),
                    FieldType.values()[in.readByte()],
                    in.readBoolean(),
                    new Argument(in.readBoolean() ? Optional.of(Wire.readText(in)) : Optional.empty(), in.readLong())));
        }
        return new HostJob(plugins, directory, feed, requests, in.readBoolean());
    }
}
