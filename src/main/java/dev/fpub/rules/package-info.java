/** Reading Falco rules files for their items, and for the metadata that an artifact gets. */
@NullMarked
package dev.fpub.rules;

import org.jspecify.annotations.NullMarked;
