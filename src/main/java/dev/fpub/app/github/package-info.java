/** The GitHub Action, and the one reader of the {@code GITHUB_*} variables. Other packages get plain values. */
@NullMarked
package dev.fpub.app.github;

import org.jspecify.annotations.NullMarked;
