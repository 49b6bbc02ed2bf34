/**
 * Questions that only a registry can answer: will an install work, do the dependencies exist, is the version step
 * enough.
 */
@NullMarked
package dev.fpub.verify;

import org.jspecify.annotations.NullMarked;
