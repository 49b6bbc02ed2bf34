/** Doing independent work at once, and running other programs within a time limit. */
@NullMarked
package dev.fpub.base.tasks;

import org.jspecify.annotations.NullMarked;
