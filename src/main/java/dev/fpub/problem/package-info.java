/** What fpub tells its user: findings, failures and progress. */
@NullMarked
package dev.fpub.problem;

import org.jspecify.annotations.NullMarked;
