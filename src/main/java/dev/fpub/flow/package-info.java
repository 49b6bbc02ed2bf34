/** The jobs of several steps, each readable on one screen. Nothing here reads flags or prints. */
@NullMarked
package dev.fpub.flow;

import org.jspecify.annotations.NullMarked;
