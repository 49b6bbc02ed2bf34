package dev.fpub.support;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.fpub.app.main.Main;
import java.nio.file.Path;

/** The bundle for this machine, made once from the package, and served on loopback as a release would be. */
public final class Bundle {
    private static Path archive;
    private static FileServer server;
    private static Path home;

    private Bundle() {}

    /** Whether the commands of {@link Fpub} go to the bundle. The failsafe runs in pom.xml set it. */
    static boolean isUnderTest() {
        return Boolean.getBoolean("fpub.test.bundle");
    }

    public static synchronized Path archive() {
        assumeFalse(System.getenv().getOrDefault("FPUB_TEST_WITHOUT", "").contains("jdk25"), "jdk25 is not installed");
        if (archive == null) {
            // Several test processes may ask at once, and the first makes it.
            archive = Path.of(Shell.building(Shell.CHECKOUT)
                    .with("NAME", "target/fpub-" + Main.version())
                    .script("""
                            exec 9>target/bundle.lock; flock 9
                            bundle=$PWD/$NAME-$(scripts/install.sh --platform).tar.gz
                            if [[ $bundle -nt $NAME.tar.gz ]]; then echo "$bundle"; else scripts/bundle --no-build; fi
                            """)
                    .ok()
                    .out()
                    .strip());
        }
        return archive;
    }

    /** Serves the bundle and its SHA256SUMS. */
    public static synchronized FileServer server() {
        if (server == null) {
            Shell.in(Shell.SCRATCH)
                    .with("BUNDLE", archive())
                    .script("mkdir release; cd release; cp \"$BUNDLE\" .; sha256sum *.tar.gz > SHA256SUMS")
                    .ok();
            server = new FileServer(Shell.SCRATCH.resolve("release"));
        }
        return server;
    }

    /** Where it is unpacked, in a folder with a space in its name. */
    public static synchronized Path home() {
        if (home == null) {
            Shell.in(Shell.SCRATCH)
                    .with("BUNDLE", archive())
                    .script("mkdir 'the bundle'; tar xzf \"$BUNDLE\" -C 'the bundle' --strip-components=1")
                    .ok();
            home = Shell.SCRATCH.resolve("the bundle");
        }
        return home;
    }

    /** Writes the Action's tree as a release has it, with no sources. */
    public static Path releasedAction(Path folder) {
        Shell.in(Shell.CHECKOUT)
                .with("TO", folder)
                .with("URL", server().url(""))
                .with("BUNDLE", archive())
                .script(
                        "mkdir -p \"$TO\"; cp -r action.yml scripts \"$TO\"; scripts/record-bundles \"$URL\" \"$BUNDLE\" > \"$TO/bundles.txt\"")
                .ok();
        return folder;
    }

    /** A folder for the PATH with the base tools of a small container, and so with no Java, Maven or git. */
    public static Path bareTools(Path folder) {
        Shell.in(Shell.SCRATCH).with("TO", folder).script("""
                mkdir -p "$TO"
                for name in bash sh dirname basename readlink mkdir sed uname mktemp rm tr grep head cut sha256sum tar gzip mv ln curl; do
                  ln -s "$(type -P $name)" "$TO"
                done
                """).ok();
        return folder;
    }

    /** The start of a command that runs as someone who owns nothing here, if this user can become one. */
    public static String asStranger() {
        return System.getProperty("user.name").equals("root")
                ? "setpriv --reuid 65534 --regid 65534 --clear-groups"
                : "env";
    }
}
