/** What falcoctl would do with a published artifact: resolve its dependencies and unpack it, and which Falco would load it. */
@NullMarked
package dev.fpub.install;

import org.jspecify.annotations.NullMarked;
