/** What a release does to the nodes that follow its tags. */
@NullMarked
package dev.fpub.publishing.follow;

import org.jspecify.annotations.NullMarked;
