/** Deciding what to write and which tags may move, and writing it in an order that is safe to interrupt. */
@NullMarked
package dev.fpub.publishing.publish;

import org.jspecify.annotations.NullMarked;
