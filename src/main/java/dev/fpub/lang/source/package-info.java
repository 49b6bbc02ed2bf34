/** Rules files as text, and the way from each character of a condition back to its line. */
@NullMarked
package dev.fpub.lang.source;

import org.jspecify.annotations.NullMarked;
