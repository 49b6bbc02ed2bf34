/** The rule set: what rules files amount to once they are loaded. */
@NullMarked
package dev.fpub.lang.rules;

import org.jspecify.annotations.NullMarked;
