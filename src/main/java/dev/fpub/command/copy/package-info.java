/** The work of {@code fpub copy}. */
@NullMarked
package dev.fpub.command.copy;

import org.jspecify.annotations.NullMarked;
