/** What happens when a deployment starts: what is installed, and what Falco makes of its settings and its files. */
@NullMarked
package dev.fpub.publishing.startup;

import org.jspecify.annotations.NullMarked;
