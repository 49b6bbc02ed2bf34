package dev.fpub.release;

/** Where a push gets its releases from: a project, or falcoctl's flags. Nothing after {@link #read} asks which. */
@FunctionalInterface
public interface ReleaseSource {
    /** Reads the files and git. It checks nothing, and asks a registry only which version to depend on. */
    Draft read();
}
