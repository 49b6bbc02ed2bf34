/** The work of {@code fpub snippet}. */
@NullMarked
package dev.fpub.command.snippet;

import org.jspecify.annotations.NullMarked;
