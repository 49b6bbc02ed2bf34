package dev.fpub.lang.eval;

import java.util.Optional;

/**
 * An event whose fields a running plugin has extracted.
 *
 * @param label what {@link PluginInput#name} takes
 * @param unreadable the plugin's error, if it failed on the event and gave no field a value
 */
public record PluginEvent(long label, Event event, Optional<String> unreadable) {}
