package dev.fpub.publishing.git;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.treewalk.TreeWalk;

/** The files of one commit, read without checking it out. */
public final class Revision {
    private final Checkout checkout;
    private final ObjectId tree;
    private final String name;

    private Revision(Checkout checkout, ObjectId tree, String name) {
        this.checkout = checkout;
        this.tree = tree;
        this.name = name;
    }

    /** The commit that git calls by the name, such as {@code HEAD~1} or {@code origin/main}, if there is one. */
    public static Optional<Revision> named(Checkout checkout, String name) {
        return checkout.read(() -> {
            try {
                return Optional.ofNullable(checkout.repository().resolve(name + "^{tree}"))
                        .map(tree -> new Revision(checkout, tree, name));
            } catch (RevisionSyntaxException | IncorrectObjectTypeException noRevision) {
                return Optional.empty();
            }
        });
    }

    /** The commit of a tag, even if a branch has the same name. */
    public static Optional<Revision> ofTag(Checkout checkout, String tag) {
        return named(checkout, Constants.R_TAGS + tag);
    }

    /** The regular files that the test accepts, by the real path that each would have in the work tree. */
    public SortedMap<Path, PackedFile> files(Predicate<Path> wanted) {
        return checkout.read(() -> {
            SortedMap<Path, PackedFile> files = new TreeMap<>();
            try (TreeWalk walk = new TreeWalk(checkout.repository())) {
                walk.addTree(tree);
                walk.setRecursive(true);
                while (walk.next()) {
                    Path path = checkout.top().resolve(walk.getPathString());
                    if ((walk.getRawMode(0) & FileMode.TYPE_MASK) == FileMode.TYPE_FILE && wanted.test(path)) {
                        files.put(
                                path,
                                new PackedFile(
                                        walk.getNameString(),
                                        name + ":" + walk.getPathString(),
                                        content(walk.getObjectId(0))));
                    }
                }
            }
            return files;
        });
    }

    public Optional<PackedFile> file(Path real) {
        return files(real::equals).values().stream().findFirst();
    }

    /** One byte past the limit is enough for a parser to refuse the file. */
    private Content content(ObjectId blob) throws IOException {
        try (InputStream in = checkout.repository().open(blob).openStream()) {
            return Content.of(in.readNBytes(Limits.YAML_BYTES + 1));
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
