/** Advice on rules that Falco loads without complaint, but that do not do what their author meant. */
@NullMarked
package dev.fpub.lang.lint;

import org.jspecify.annotations.NullMarked;
