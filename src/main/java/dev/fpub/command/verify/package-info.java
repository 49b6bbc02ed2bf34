/** The work of {@code fpub verify}. */
@NullMarked
package dev.fpub.command.verify;

import org.jspecify.annotations.NullMarked;
