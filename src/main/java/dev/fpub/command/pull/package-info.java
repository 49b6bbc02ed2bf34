/** The job of {@code fpub pull}. */
@NullMarked
package dev.fpub.command.pull;

import org.jspecify.annotations.NullMarked;
