/** A repository as a set of releases: its conventions, its fpub.yaml and the version that its git tag gives. */
@NullMarked
package dev.fpub.publishing.project;

import org.jspecify.annotations.NullMarked;
