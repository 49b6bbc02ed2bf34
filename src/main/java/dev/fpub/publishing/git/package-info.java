/**
 * The repository that a release is made from: its tags, its remote, its uncommitted changes, and committing the index.
 */
@NullMarked
package dev.fpub.publishing.git;

import org.jspecify.annotations.NullMarked;
