package dev.fpub.support;

import static java.util.stream.Collectors.joining;

import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;

/** The real falcoctl, with folders of its own and no index but the given one, so that it reaches loopback alone. */
public final class Falcoctl {
    private final Path home = Shell.SCRATCH.resolve("falcoctl-" + UUID.randomUUID());
    private final Path program = program();
    private Shell shell = Shell.in(Shell.SCRATCH).with("HOME", home).with("DOCKER_CONFIG", home);

    public Falcoctl(Path index) {
        Samples.write(home.resolve("falcoctl.yaml"), "indexes:\n- {name: test, url: 'file://" + index + "'}\n");
        shell.run("mkdir", installed(), home.resolve("state")).ok();
    }

    public static Falcoctl withoutIndex() {
        return new Falcoctl(Samples.write(Shell.SCRATCH.resolve("empty-index.yaml"), "[]\n"));
    }

    public static Path program() {
        return Peers.find("falcoctl");
    }

    /** Gives it a trust root on loopback, without which it would fetch Sigstore's. */
    public Falcoctl verifying() {
        Shell.in(home)
                .run(Shell.CHECKOUT.resolve("examples/trust-root"), "sigstore")
                .ok();
        FileServer sigstore = new FileServer(home.resolve("sigstore"));
        shell = shell.with("TUF_MIRROR", sigstore.url(""))
                .with("TUF_ROOT_JSON", sigstore.root().resolve("root.json"))
                .with("SIGSTORE_CT_LOG_PUBLIC_KEY_FILE", sigstore.root().resolve("ctlog.pub"));
        return this;
    }

    public Run run(Object... parts) {
        return shell.run(program, Shell.words(parts), "--log-format text --config", home.resolve("falcoctl.yaml"));
    }

    /** A folder to put on the PATH, whose {@code falcoctl} has this one's configuration and folders. */
    public Path asCommand() {
        String folders = Stream.of("plugins", "rulesfiles", "assets")
                        .map(kind -> " --" + kind + "-dir " + installed())
                        .collect(joining())
                + " --state-dir " + home.resolve("state");
        String trust = Stream.of("TUF_MIRROR", "TUF_ROOT_JSON", "SIGSTORE_CT_LOG_PUBLIC_KEY_FILE")
                .filter(shell.environment()::containsKey)
                .map(name -> "export " + name + "=${" + name + ":-"
                        + shell.environment().get(name) + "}\n")
                .collect(joining());
        Path script = Samples.write(
                home.resolve("bin/falcoctl"),
                "#!/bin/sh\n" + trust + "[  \"$2\" != install ] || set -- \"$@\"" + folders + "\nHOME=" + home
                        + " DOCKER_CONFIG="
                        + home + " exec " + program + " \"$@\" --log-format text --config "
                        + home.resolve("falcoctl.yaml") + "\n");
        shell.run("chmod +x", script).ok();
        return script.getParent();
    }

    public Run push(Object... parts) {
        return run("registry push --plain-http", Shell.words(parts));
    }

    public Run install(String name, Platform platform) {
        return run(
                "artifact install --plain-http",
                name,
                "--platform",
                platform,
                "--plugins-dir",
                installed(),
                "--rulesfiles-dir",
                installed(),
                "--assets-dir",
                installed(),
                "--state-dir",
                home.resolve("state"));
    }

    public Path installed() {
        return home.resolve("installed");
    }
}
