/** A class for each command, which turns its flags into a request for a job. */
@NullMarked
package dev.fpub.app.command;

import org.jspecify.annotations.NullMarked;
