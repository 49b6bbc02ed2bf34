/** The work of {@code fpub yank}. */
@NullMarked
package dev.fpub.command.yank;

import org.jspecify.annotations.NullMarked;
