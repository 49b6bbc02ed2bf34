package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEditor;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;
import org.eclipse.jgit.treewalk.TreeWalk;

/** One path of a repository: its content in a commit, and commits that change nothing else. */
record TrackedFile(Checkout checkout, String path) {
    private static final int MOST_COMMITS_SEARCHED = 200;

    Optional<ObjectId> idIn(Optional<ObjectId> commit) {
        return commit.flatMap(id -> checkout.read(() -> {
            try (TreeWalk walk = TreeWalk.forPath(checkout.repository(), path, tree(id))) {
                return Optional.ofNullable(walk).map(found -> found.getObjectId(0));
            }
        }));
    }

    Optional<byte[]> in(Optional<ObjectId> commit) {
        return idIn(commit)
                .map(id -> checkout.read(() -> checkout.repository().open(id).getBytes()));
    }

    /** Whether the work tree has HEAD's content, once what a checkout adds is taken away: an ident, UTF-16 or CRLF. */
    boolean isCheckedOutAsCommitted(boolean gitSeesAChange) {
        Path file = checkout.top().resolve(path);
        Optional<ObjectId> committed = idIn(checkout.head());
        if (committed.isEmpty() || !Files.isRegularFile(file) || file.toFile().length() > Limits.YAML_BYTES) {
            return false;
        }
        byte[] bytes = Content.of(file).readDocument();
        TextFile decoded = TextFile.decode(bytes);
        String text = decoded.text().replace("$Id: " + committed.get().name() + " $", "$Id$");
        boolean wide = decoded.charset().name().startsWith("UTF-16");
        if (gitSeesAChange && !wide && text.equals(decoded.text())) {
            return false;
        }
        try (ObjectInserter.Formatter hasher = new ObjectInserter.Formatter()) {
            return Stream.of(bytes, text.getBytes(UTF_8), decoded.encode(text))
                    .anyMatch(candidate ->
                            hasher.idFor(Constants.OBJ_BLOB, candidate).equals(committed.get()));
        }
    }

    /**
     * The file as HEAD and a branch last shared it, which is usually its content at their merge base. A branch such as gh-pages has no merge base with HEAD, so its own content counts if HEAD once had the same. Otherwise HEAD's content counts.
     */
    Optional<byte[]> sharedWith(Optional<ObjectId> tip) {
        Optional<ObjectId> head = checkout.head();
        Optional<ObjectId> theirs = idIn(tip);
        if (head.isEmpty() || theirs.isEmpty()) {
            return in(head);
        }
        return in(checkout.read(() -> {
            try (RevWalk walk = new RevWalk(checkout.repository())) {
                walk.setRevFilter(RevFilter.MERGE_BASE);
                walk.markStart(List.of(walk.parseCommit(head.get()), walk.parseCommit(tip.orElseThrow())));
                Optional<ObjectId> mergeBase = Optional.ofNullable(walk.next());
                if (idIn(mergeBase).isPresent()) {
                    return mergeBase;
                }
                walk.reset();
                walk.setRevFilter(RevFilter.ALL);
                walk.markStart(walk.parseCommit(head.get()));
                return StreamSupport.stream(walk.spliterator(), false)
                        .limit(MOST_COMMITS_SEARCHED)
                        .<ObjectId>map(commit -> commit)
                        .filter(commit -> idIn(Optional.of(commit)).equals(theirs))
                        .findFirst()
                        .or(() -> mergeBase)
                        .or(() -> head);
            }
        }));
    }

    ObjectId commit(Optional<ObjectId> parent, byte[] content, String message, PersonIdent author) {
        return checkout.read(() -> {
            try (ObjectInserter inserter = checkout.repository().newObjectInserter();
                    ObjectReader reader = inserter.newReader()) {
                DirCache files = parent.isPresent() ? DirCache.read(reader, tree(parent.get())) : DirCache.newInCore();
                editor(files, inserter.insert(Constants.OBJ_BLOB, content)).finish();
                CommitBuilder commit = new CommitBuilder();
                parent.ifPresent(commit::setParentId);
                commit.setTreeId(files.writeTree(inserter));
                commit.setAuthor(author);
                commit.setCommitter(author);
                commit.setMessage(message + "\n");
                ObjectId id = inserter.insert(commit);
                inserter.flush();
                return id;
            }
        });
    }

    /**
     * Updates git's staging area after a commit to the checked-out branch. Otherwise git would show the old content as
     * staged.
     */
    void stage(byte[] content) {
        checkout.read(() -> {
            DirCache staged = checkout.repository().lockDirCache();
            try (ObjectInserter.Formatter hasher = new ObjectInserter.Formatter()) {
                return editor(staged, hasher.idFor(Constants.OBJ_BLOB, content)).commit();
            } finally {
                staged.unlock();
            }
        });
    }

    private ObjectId tree(ObjectId commit) throws IOException {
        return checkout.repository().parseCommit(commit).getTree();
    }

    private DirCacheEditor editor(DirCache files, ObjectId blob) {
        DirCacheEditor editor = files.editor();
        editor.add(new DirCacheEditor.PathEdit(path) {
            @Override
            public void apply(DirCacheEntry entry) {
                entry.setFileMode(FileMode.REGULAR_FILE);
                entry.setObjectId(blob);
                entry.setLastModified(Instant.EPOCH);
                entry.setLength(0);
            }
        });
        return editor;
    }
}
