/** The work of {@code fpub push}. */
@NullMarked
package dev.fpub.command.push;

import org.jspecify.annotations.NullMarked;
