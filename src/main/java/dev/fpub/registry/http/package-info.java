/** HTTP with time limits, size limits, retries and redirects that never carry a credential to another origin. */
@NullMarked
package dev.fpub.registry.http;

import org.jspecify.annotations.NullMarked;
