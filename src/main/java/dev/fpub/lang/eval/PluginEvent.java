package dev.fpub.lang.eval;

import java.util.Optional;

/**
 * An event whose fields a running plugin has extracted.
 *
 * @param label what {@link PluginInput#name} takes
 * @param unreadable what the plugin said, if it gave no field a value
 */
public record PluginEvent(long label, Event event, Optional<String> unreadable) {}
