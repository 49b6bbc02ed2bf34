/** The work of {@code fpub update}: the lock, and what a new base does to a project. */
@NullMarked
package dev.fpub.command.update;

import org.jspecify.annotations.NullMarked;
