/** What each Falco release offers to plugins and rules. */
@NullMarked
package dev.fpub.falco;

import org.jspecify.annotations.NullMarked;
