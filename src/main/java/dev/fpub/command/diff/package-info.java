/** The work of {@code fpub diff}. */
@NullMarked
package dev.fpub.command.diff;

import org.jspecify.annotations.NullMarked;
