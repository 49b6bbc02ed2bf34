package dev.fpub.publishing.git;

import java.io.File;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ConfigConstants;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;

/**
 * Has JGit read git's config files and nothing more. Left alone, it starts git to find the system's file, spends
 * seconds measuring the file system's clock with files in the user's repository, and saves the result in their home.
 */
public final class GitSettings extends SystemReader.Delegate {
    private static boolean installed;

    private GitSettings() {
        super(SystemReader.getInstance());
    }

    public static synchronized void install(Map<String, String> environment) {
        if (!installed) {
            installed = true;
            Optional.ofNullable(environment.get("HOME")).ifPresent(home -> FS.DETECTED.setUserHome(new File(home)));
            FS.DETECTED.setGitSystemConfig(new File("/etc/gitconfig"));
            SystemReader.setInstance(new GitSettings());
        }
    }

    @Override
    public FileBasedConfig openUserConfig(Config parent, FS fs) {
        FileBasedConfig real = super.openUserConfig(parent, fs);
        return new FileBasedConfig(real.getBaseConfig(), real.getFile(), fs) {
            /**
             * Reports the coarsest clock of any file system, so that JGit does not measure it. JGit then only compares
             * more content.
             */
            @Override
            public long getTimeUnit(String section, String subsection, String name, long fallback, TimeUnit unit) {
                return section.equals(ConfigConstants.CONFIG_FILESYSTEM_SECTION)
                        ? unit.convert(2, TimeUnit.SECONDS)
                        : super.getTimeUnit(section, subsection, name, fallback, unit);
            }
        };
    }
}
