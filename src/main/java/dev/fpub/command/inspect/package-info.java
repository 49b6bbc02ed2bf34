/** The work of {@code fpub inspect}. */
@NullMarked
package dev.fpub.command.inspect;

import org.jspecify.annotations.NullMarked;
