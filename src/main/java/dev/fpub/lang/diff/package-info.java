/** The difference between two sets of rules, graded as a version step. */
@NullMarked
package dev.fpub.lang.diff;

import org.jspecify.annotations.NullMarked;
