/** Falco's alerts: finding them in logs, what each proves about its rule, and their groups. */
@NullMarked
package dev.fpub.lang.alert;

import org.jspecify.annotations.NullMarked;
