/** Reading YAML, with line numbers, and JSON; and writing both. */
@NullMarked
package dev.fpub.yaml;

import org.jspecify.annotations.NullMarked;
