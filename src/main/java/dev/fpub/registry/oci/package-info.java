/** OCI's names and documents, and the interface of a place that stores them. Nothing here knows Falco. */
@NullMarked
package dev.fpub.registry.oci;

import org.jspecify.annotations.NullMarked;
