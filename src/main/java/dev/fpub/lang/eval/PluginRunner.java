package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.falco.Field;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Runs the plugins that come with some rules. It may keep a process between runs, until it is closed. */
public interface PluginRunner extends AutoCloseable {
    /**
     * What to do in one run.
     *
     * @param fields those to extract from each event. One that no plugin at hand offers is not known
     * @param explains whether a field whose extraction failed gets the plugin's error as its note
     */
    record Order(PluginInput input, String source, Collection<Term.FromField> fields, boolean explains, Until until) {}

    /** When a source that does not end is closed. */
    enum Until {
        /** At the time limit. */
        TIME_LIMIT,
        /** When it has gone quiet. */
        QUIET,
        /** As soon as it has given one event for each appended line. */
        LAST_LINE
    }

    /** Gets the events of a run. */
    @FunctionalInterface
    interface Listener {
        /** Returns true once it has seen what it was looking for. A source that does not end is then closed soon. */
        boolean accept(PluginEvent event);

        /** Lines have been appended to the file that the open source follows. */
        default void appended() {}

        /** The plugins have been quiet for a moment. */
        default void waiting() {}
    }

    /** The event sources that the plugins can open. */
    Set<String> sources();

    /** Whether the fields of every plugin are known. If not, no run will start. */
    boolean knowsEveryField();

    /** Whether a plugin parses the source's events, which it does to keep state from one to the next. */
    boolean parses(String source);

    /** The fields of the plugin that makes this source's events, and of the author's own plugin. */
    List<Field> fieldsUnderTest(String source);

    /** Whether the plugin is the author's, and not one that the rules only use. */
    boolean isOwn(String plugin);

    /** Starts the plugins anew. If they cannot be run here, crash, hang or fail, it throws a {@link Failure} with a finding. */
    Ending run(Order order, Listener listener);

    /** The same plugins in a process of their own, which can run beside these. */
    PluginRunner twin();

    @Override
    void close();
}
