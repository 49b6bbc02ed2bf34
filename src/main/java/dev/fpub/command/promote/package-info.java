/** The work of {@code fpub promote}. */
@NullMarked
package dev.fpub.command.promote;

import org.jspecify.annotations.NullMarked;
