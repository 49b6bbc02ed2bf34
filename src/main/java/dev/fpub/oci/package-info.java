/** OCI's names and documents, and the interface of a place that stores them. Nothing here knows Falco. */
@NullMarked
package dev.fpub.oci;

import org.jspecify.annotations.NullMarked;
