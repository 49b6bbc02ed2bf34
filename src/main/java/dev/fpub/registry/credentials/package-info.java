/** Finding the credential for a registry host. Nothing here stores or prints one. */
@NullMarked
package dev.fpub.registry.credentials;

import org.jspecify.annotations.NullMarked;
