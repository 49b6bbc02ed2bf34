/** Reading a plugin binary: from its ELF tables for any architecture, and by loading it where the host can. */
@NullMarked
package dev.fpub.publishing.plugin;

import org.jspecify.annotations.NullMarked;
