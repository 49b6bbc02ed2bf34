/** Doing independent work at once, and running other programs within a time limit. */
@NullMarked
package dev.fpub.tasks;

import org.jspecify.annotations.NullMarked;
