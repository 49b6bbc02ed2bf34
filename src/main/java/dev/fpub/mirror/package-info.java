/** The job of copying artifacts, with their signatures, between registries and layouts. */
@NullMarked
package dev.fpub.mirror;

import org.jspecify.annotations.NullMarked;
