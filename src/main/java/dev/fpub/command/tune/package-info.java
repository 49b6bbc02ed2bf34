/** Groups of alerts, and the exception and the test that excuse one. */
@NullMarked
package dev.fpub.command.tune;

import org.jspecify.annotations.NullMarked;
