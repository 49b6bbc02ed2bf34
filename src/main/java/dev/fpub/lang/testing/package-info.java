/** Tests of rules: their files, their results, their coverage, and a first test for a rule. */
@NullMarked
package dev.fpub.lang.testing;

import org.jspecify.annotations.NullMarked;
