/** What fpub tells its user: findings, failures and progress. */
@NullMarked
package dev.fpub.base.problem;

import org.jspecify.annotations.NullMarked;
