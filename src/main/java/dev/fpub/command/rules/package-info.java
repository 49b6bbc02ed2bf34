/** The work of {@code fpub rules}: what is in force once every override has been applied. */
@NullMarked
package dev.fpub.command.rules;

import org.jspecify.annotations.NullMarked;
