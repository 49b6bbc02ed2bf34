/** What must hold before a push. Everything here is pure: facts in, findings out. */
@NullMarked
package dev.fpub.check;

import org.jspecify.annotations.NullMarked;
