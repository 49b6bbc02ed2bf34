/** Reading files within size limits, and writing them so that a crash or a second writer loses nothing. */
@NullMarked
package dev.fpub.base.files;

import org.jspecify.annotations.NullMarked;
