/** The commands, their flags and their output. Only this package touches the process's environment and streams. */
@NullMarked
package dev.fpub.app.cli;

import org.jspecify.annotations.NullMarked;
