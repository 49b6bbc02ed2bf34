package dev.fpub.lang.eval;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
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

    /** One payload, which is given to the plugin as an event. */
    record Payload(String text) implements PluginInput {
        @Override
        public String name(long label) {
            return "the payload";
        }
    }

    /** A file with a payload on each line. An event's label is its line. */
    record Lines(String file, Opener opener) implements PluginInput {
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
     */
    record Open(String parameters, Path directory, OptionalLong events) implements PluginInput {
        public Open(String parameters, Path directory) {
            this(parameters, directory, OptionalLong.empty());
        }

        @Override
        public String name(long label) {
            return "event " + label;
        }

        /** Only the plugin knows the form of its parameters, so each word of them counts. */
        @Override
        public Stream<Path> paths() {
            return Stream.concat(
                            Stream.of(parameters.strip()), Stream.of(parameters.split("\\w+://|[\\s\\x00=,;?&\"'{}]+")))
                    .filter(word -> word.matches("[^\\x00]*\\w[^\\x00]*"))
                    .map(directory::resolve);
        }
    }

    /** Opens a file or standard input. */
    @FunctionalInterface
    interface Opener {
        InputStream open() throws IOException;
    }
}
