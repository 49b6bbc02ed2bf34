/** What must hold before a push: facts in, findings out. Nothing here opens a file, asks git or sends a request. */
@NullMarked
package dev.fpub.publishing.check;

import org.jspecify.annotations.NullMarked;
