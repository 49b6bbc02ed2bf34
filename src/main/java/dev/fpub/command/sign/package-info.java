/** The work of {@code fpub sign}. */
@NullMarked
package dev.fpub.command.sign;

import org.jspecify.annotations.NullMarked;
