/** Reading Falco rules files, and the difference between two sets of them. */
@NullMarked
package dev.fpub.rules;

import org.jspecify.annotations.NullMarked;
