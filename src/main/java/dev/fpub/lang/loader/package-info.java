/**
 * Loads rules as each release of Falco does, and says where they load. It reads items, collects them, and compiles
 * after each file.
 */
@NullMarked
package dev.fpub.lang.loader;

import org.jspecify.annotations.NullMarked;
