/** The flags that several commands share, and the values that they make. */
@NullMarked
package dev.fpub.app.option;

import org.jspecify.annotations.NullMarked;
