/** How a Falco is set up, read from Helm values, manifests, the operator's resources or a host's files. */
@NullMarked
package dev.fpub.publishing.setup;

import org.jspecify.annotations.NullMarked;
