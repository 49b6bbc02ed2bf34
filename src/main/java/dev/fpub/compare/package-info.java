/** The job of comparing a project with its last release, a git revision or other files. */
@NullMarked
package dev.fpub.compare;

import org.jspecify.annotations.NullMarked;
