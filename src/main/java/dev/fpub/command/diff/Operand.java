package dev.fpub.command.diff;

import dev.fpub.base.version.Version;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.remote.RulesLocator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** What a user gave for one side of {@code fpub diff}. */
sealed interface Operand {

    /** The last release on the old side, and the work tree on the new. */
    record Absent() implements Operand {}

    /** A file, a folder or a reference. */
    record Given(String name) implements Operand {}

    /** The project at a commit. */
    record AtRevision(Revision revision) implements Operand {}

    /** A file or a folder of a commit, as in {@code main:rules/a.yaml}. */
    record InRevision(Revision revision, String path) implements Operand {
        @Override
        public String toString() {
            return revision + ":" + path;
        }
    }

    /** The project's published artifacts of a version. */
    record Published(Version version) implements Operand {}

    /** A file that exists wins, then what git knows. */
    static Operand parse(String name, Path directory, Supplier<Optional<Checkout>> checkout) {
        if (name.equals(RulesLocator.STANDARD_INPUT) || Files.exists(directory.resolve(name))) {
            return new Given(name);
        }
        String[] parts = name.split(":", 2);
        return checkout.get()
                .flatMap(git -> Revision.named(git, parts[0]))
                .<Operand>map(
                        revision -> parts.length == 1 ? new AtRevision(revision) : new InRevision(revision, parts[1]))
                .or(() -> Version.ofTag(name).map(Published::new))
                .orElse(new Given(name));
    }

    /** The commit that it is of, if it is of one. */
    default Optional<Revision> commit() {
        if (this instanceof InRevision in) {
            return Optional.of(in.revision);
        }
        return this instanceof AtRevision at ? Optional.of(at.revision) : Optional.empty();
    }

    default boolean namesOneArtifact() {
        return this instanceof Given || this instanceof InRevision;
    }
}
