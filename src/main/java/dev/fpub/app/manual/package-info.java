/** The man pages, shell completions and command reference, all generated from the commands themselves. */
@NullMarked
package dev.fpub.app.manual;

import org.jspecify.annotations.NullMarked;
