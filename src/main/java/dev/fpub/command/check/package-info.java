/** The work of {@code fpub check}. */
@NullMarked
package dev.fpub.command.check;

import org.jspecify.annotations.NullMarked;
