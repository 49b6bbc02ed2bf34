/** The work of {@code fpub tags}. */
@NullMarked
package dev.fpub.command.tags;

import org.jspecify.annotations.NullMarked;
