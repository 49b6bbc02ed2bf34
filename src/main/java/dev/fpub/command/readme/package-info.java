/** The tables that fpub keeps current in a README. */
@NullMarked
package dev.fpub.command.readme;

import org.jspecify.annotations.NullMarked;
