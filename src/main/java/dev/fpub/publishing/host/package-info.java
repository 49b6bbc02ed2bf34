/** Running plugins in a child process: starting them, getting their events and fields, and explaining their faults. */
@NullMarked
package dev.fpub.publishing.host;

import org.jspecify.annotations.NullMarked;
