/** Binds conditions and outputs to the fields of a source, which gives the checked tree and the errors of type. */
@NullMarked
package dev.fpub.lang.binding;

import org.jspecify.annotations.NullMarked;
