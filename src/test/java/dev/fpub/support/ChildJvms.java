package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Has a run in this process start its plugins as the launcher's runs do: from the packaged jar, with its class-data
 * archive. From the tests' own class path, each of several hundred starts would take three times as long.
 */
final class ChildJvms {
    private ChildJvms() {}

    /** Only the *IT classes run once the jar is made, and pom.xml tells them so. */
    static void startFromJarIfPackaged() {
        if (Boolean.getBoolean("fpub.test.packaged")) {
            // The launcher makes the archive on its first run, and Java lists the name that it was given.
            String settings = Shell.in(Shell.CHECKOUT)
                    .with("FPUB_JAVA_OPTS", "-XshowSettings:properties")
                    .run("flock target/archive.lock", Shell.LAUNCHER, "--version")
                    .ok()
                    .err();
            Matcher archive = Pattern.compile("fpub\\.archive = (.*)").matcher(settings);
            assertThat(archive.find())
                    .as("the launcher has a class-data archive")
                    .isTrue();
            System.setProperty("fpub.archive", archive.group(1));
            System.setProperty("java.class.path", Shell.JAR.toString());
        }
    }
}
