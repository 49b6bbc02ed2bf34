/** The work of {@code fpub fields}. */
@NullMarked
package dev.fpub.command.fields;

import org.jspecify.annotations.NullMarked;
