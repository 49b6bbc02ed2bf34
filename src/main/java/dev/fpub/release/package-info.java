/** The jobs that change a repository: pushing, signing what is published, and yanking or repairing tags. */
@NullMarked
package dev.fpub.release;

import org.jspecify.annotations.NullMarked;
