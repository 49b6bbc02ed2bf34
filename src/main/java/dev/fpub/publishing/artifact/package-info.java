/** falcoctl's wire format: what a release is, how it is packed, and how a published one is read and compared. */
@NullMarked
package dev.fpub.publishing.artifact;

import org.jspecify.annotations.NullMarked;
