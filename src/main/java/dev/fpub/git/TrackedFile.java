package dev.fpub.git;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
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
import org.eclipse.jgit.treewalk.TreeWalk;

/** One path of a repository: its content in a commit, and commits that change nothing else. */
record TrackedFile(Checkout checkout, String path) {
    Optional<byte[]> in(Optional<ObjectId> commit) {
        return commit.flatMap(id -> checkout.read(() -> {
            try (TreeWalk walk = TreeWalk.forPath(checkout.repository(), path, tree(id))) {
                return walk == null
                        ? Optional.empty()
                        : Optional.of(
                                checkout.repository().open(walk.getObjectId(0)).getBytes());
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
