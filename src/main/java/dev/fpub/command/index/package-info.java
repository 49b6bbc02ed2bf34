/** The work of {@code fpub index}. */
@NullMarked
package dev.fpub.command.index;

import org.jspecify.annotations.NullMarked;
