/** The job of {@code fpub test}. */
@NullMarked
package dev.fpub.command.test;

import org.jspecify.annotations.NullMarked;
