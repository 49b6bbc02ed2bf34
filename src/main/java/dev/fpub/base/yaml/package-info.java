/** Reading YAML, with line numbers, and JSON; and writing both. */
@NullMarked
package dev.fpub.base.yaml;

import org.jspecify.annotations.NullMarked;
