package dev.fpub.publishing.git;

import java.io.File;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FS_POSIX;
import org.jspecify.annotations.Nullable;

/** JGit's access to a repository that is not trusted. It runs no filter, no hook and no transport that the config names. */
final class InertFileSystem extends FS_POSIX {

    InertFileSystem() {
        super(FS.DETECTED);
    }

    @Override
    public FS newInstance() {
        return new InertFileSystem();
    }

    /** JGit starts every filter and hook through this method. The program that it gets here passes the file through unchanged. */
    @Override
    public ProcessBuilder runInShell(String command, String[] arguments) {
        return new ProcessBuilder("/bin/cat");
    }

    @Override
    public @Nullable File findHook(Repository repository, String hookName) {
        return null;
    }
}
