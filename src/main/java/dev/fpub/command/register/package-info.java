/** The work of {@code fpub register}. */
@NullMarked
package dev.fpub.command.register;

import org.jspecify.annotations.NullMarked;
