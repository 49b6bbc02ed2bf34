/** What a release's files say about themselves: a plugin's answers, and the rules. */
@NullMarked
package dev.fpub.publishing.contents;

import org.jspecify.annotations.NullMarked;
