/** The run that the launcher records its class-data archive from. */
@NullMarked
package dev.fpub.app.training;

import org.jspecify.annotations.NullMarked;
