/** The grammar of conditions: their syntax tree, its parser, and the errors of syntax. */
@NullMarked
package dev.fpub.lang.syntax;

import org.jspecify.annotations.NullMarked;
