/** The job of {@code fpub eval}. */
@NullMarked
package dev.fpub.command.eval;

import org.jspecify.annotations.NullMarked;
