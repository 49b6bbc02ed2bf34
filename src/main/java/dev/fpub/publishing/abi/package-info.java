/** The child process that runs plugins: Falco's side of the plugin API, and what it and fpub tell each other. */
@NullMarked
package dev.fpub.publishing.abi;

import org.jspecify.annotations.NullMarked;
