/** The work of {@code fpub list}: the artifacts of a project, and the builds that they take. */
@NullMarked
package dev.fpub.command.list;

import org.jspecify.annotations.NullMarked;
