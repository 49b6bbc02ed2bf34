/** What each Falco release offers to rules and plugins. The facts are tables in this package's resources. */
@NullMarked
package dev.fpub.lang.falco;

import org.jspecify.annotations.NullMarked;
