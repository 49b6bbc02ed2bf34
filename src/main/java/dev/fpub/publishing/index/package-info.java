/**
 * falcoctl's index.yaml and Falco's registry.yaml: text in, text out, with everything that was not edited left as
 * written.
 */
@NullMarked
package dev.fpub.publishing.index;

import org.jspecify.annotations.NullMarked;
