package dev.fpub.command.push;

import dev.fpub.registry.oci.Repository;
import java.util.Optional;

/** Where a push gets its releases from: a project, or falcoctl's flags. Nothing after {@link #read} asks which. */
@FunctionalInterface
public interface ReleaseSource {
    /** Reads the files and git. It checks nothing, and asks a registry only which version to depend on. */
    Draft read();

    /** Whether the releases may only be published with a signature. */
    default boolean requiresSignature() {
        return false;
    }

    /** A repository that will be written to, if that can be told before the files are read. */
    default Optional<Repository> destination() {
        return Optional.empty();
    }

    /** The registry that will be written to. That can be known long before a repository, whose name a plugin may give. */
    default Optional<String> registry() {
        return destination().map(Repository::host);
    }
}
