/** The jobs that keep index.yaml current and committed, and that enter a plugin in Falco's registry.yaml. */
@NullMarked
package dev.fpub.listing;

import org.jspecify.annotations.NullMarked;
