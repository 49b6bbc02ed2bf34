package dev.fpub.lang.eval;

import dev.fpub.base.yaml.Yaml;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Where a running plugin's events come from. */
public sealed interface PluginInput {
    /** How messages name the event that has this label. */
    String name(long label);

    /** The files and folders that may be read. */
    default Stream<Path> paths() {
        return Stream.empty();
    }

    /** The lines to append to the file that the plugin follows, if there are any. */
    default List<String> appendedLines() {
        return this instanceof Open open ? open.appended.lines : List.of();
    }

    /** A payload, which is given to the plugin as an event. With no time, that has the present. */
    record Payload(String text, Optional<Instant> time) {}

    /** Payloads that a test has itself. An event's label is its number. */
    record Payloads(List<Payload> all) implements PluginInput {
        @Override
        public String name(long label) {
            return all.size() == 1 ? "the payload" : "payload " + label;
        }
    }

    /**
     * A file with a payload on each line. An event's label is its line.
     *
     * @param time where each payload has its own time, if it does
     */
    record Lines(String file, Opener opener, Optional<TimeKey> time) implements PluginInput {
        @Override
        public String name(long label) {
            return "line " + label + " of " + file;
        }

        @Override
        public Stream<Path> paths() {
            return Stream.of(Path.of(file));
        }
    }

    /**
     * The source itself, opened with the given working directory. An event's label is its number.
     *
     * @param events how many a test expects, if it says
     * @param config what a test starts the plugin with, if that is not its usual configuration
     */
    record Open(String parameters, Path directory, OptionalLong events, Optional<Yaml> config, Appended appended)
            implements PluginInput {
        public Open(String parameters, Path directory) {
            this(parameters, directory, OptionalLong.empty(), Optional.empty(), Appended.NONE);
        }

        public Open appending(List<String> lines) {
            return new Open(parameters, directory, events, config, new Appended(lines, Optional.empty()));
        }

        @Override
        public String name(long label) {
            return "event " + label;
        }

        /** Only the plugin knows the form of its parameters, so each word of them counts. */
        @Override
        public Stream<Path> paths() {
            if (!appended.lines.isEmpty()) {
                return appended.origin.map(Path::of).stream();
            }
            return Stream.concat(
                            Stream.of(parameters.strip()), Stream.of(parameters.split("\\w+://|[\\s\\x00=,;?&\"'{}]+")))
                    .filter(word -> word.matches("[^\\x00]*\\w[^\\x00]*"))
                    .map(directory::resolve);
        }
    }

    /**
     * Lines to append to a new file, once the plugin has opened that.
     *
     * @param origin the file that they are from, if the test does not have them itself
     */
    record Appended(List<String> lines, Optional<String> origin) {
        /** The variable that has the new file's path. */
        public static final String VARIABLE = "LOG_FILE";

        public static final Appended NONE = new Appended(List.of(), Optional.empty());
    }

    /** Opens a file or standard input. */
    @FunctionalInterface
    interface Opener {
        InputStream open() throws IOException;
    }
}
