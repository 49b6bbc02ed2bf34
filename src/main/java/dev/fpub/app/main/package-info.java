/** The entry point: the one place that asks the process for its environment and its streams. */
@NullMarked
package dev.fpub.app.main;

import org.jspecify.annotations.NullMarked;
