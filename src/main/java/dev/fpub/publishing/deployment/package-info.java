/** Makes the deployment that flags and fpub.yaml describe, and loads and runs it. */
@NullMarked
package dev.fpub.publishing.deployment;

import org.jspecify.annotations.NullMarked;
