/** The work of {@code fpub init}. */
@NullMarked
package dev.fpub.command.init;

import org.jspecify.annotations.NullMarked;
