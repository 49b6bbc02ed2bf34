/** Evaluates rules on events as Falco does: true, false or undecided, and why. */
@NullMarked
package dev.fpub.lang.eval;

import org.jspecify.annotations.NullMarked;
