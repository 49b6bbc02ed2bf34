/** Reading YAML and JSON within limits, and writing files so that a crash or a second writer loses nothing. */
@NullMarked
package dev.fpub.files;

import org.jspecify.annotations.NullMarked;
