/** Versions, and what one artifact needs of Falco or of another. */
@NullMarked
package dev.fpub.base.version;

import org.jspecify.annotations.NullMarked;
