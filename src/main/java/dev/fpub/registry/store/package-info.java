/** The two kinds of store: a repository in a registry, and an OCI layout on disk. */
@NullMarked
package dev.fpub.registry.store;

import org.jspecify.annotations.NullMarked;
