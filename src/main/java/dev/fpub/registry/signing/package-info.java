/** cosign's keys and its two signature formats, which together cover every falcoctl that verifies. */
@NullMarked
package dev.fpub.registry.signing;

import org.jspecify.annotations.NullMarked;
