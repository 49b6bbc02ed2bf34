/** What several commands read from registries and URLs: dependencies, earlier releases and indexes. */
@NullMarked
package dev.fpub.publishing.remote;

import org.jspecify.annotations.NullMarked;
