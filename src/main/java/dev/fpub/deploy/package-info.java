/** What consumers paste: Helm values, operator resources and falcoctl commands. */
@NullMarked
package dev.fpub.deploy;

import org.jspecify.annotations.NullMarked;
