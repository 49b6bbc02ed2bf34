/** The console, and each result as text, JSON, SARIF or JUnit XML. */
@NullMarked
package dev.fpub.app.report;

import org.jspecify.annotations.NullMarked;
