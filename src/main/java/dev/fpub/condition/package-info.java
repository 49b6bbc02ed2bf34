/** Falco's language of conditions and outputs: text in, a tree out; its types; and the events that a tree matches. */
@NullMarked
package dev.fpub.condition;

import org.jspecify.annotations.NullMarked;
