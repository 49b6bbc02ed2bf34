package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.nio.file.Path;
import java.util.List;

/** A real Gitea on loopback, with the user "me". It asks no other host for anything. */
public final class Gitea implements AutoCloseable {
    private static final String LOGIN = "me:" + Certificates.PASSWORD + "hunter2";

    private final int port = RealRegistry.freePort();
    private final Path folder;
    private final List<String> command;
    private final Shell shell;
    private final Process process;

    public Gitea() {
        Shell.in(Shell.SCRATCH).run("gitea --version").ok();
        // Gitea does not run as root, and another user may not be able to reach the checkout or the tests' folder.
        folder = Path.of(Shell.in(Shell.SCRATCH)
                .run("mktemp -d /tmp/fpub-gitea.XXXXXX")
                .ok()
                .out()
                .strip());
        shell = Shell.in(folder).with("HOME", folder);
        Samples.write(folder.resolve("app.ini"), """
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://localhost:{port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
""".replace("{port}", String.valueOf(port)));
        boolean isRoot = shell.run("id -u").ok().out().strip().equals("0");
        shell.script("cp \"$(command -v gitea)\" ." + (isRoot ? "; chown -R 65534:65534 ." : ""))
                .ok();
        command = Shell.words(
                isRoot ? "setpriv --reuid 65534 --regid 65534 --clear-groups" : "",
                folder.resolve("gitea"),
                "--work-path",
                folder,
                "--config",
                folder.resolve("app.ini"));
        shell.run(command, "migrate").ok();
        shell.run(
                        command,
                        "admin user create --username me --email me@example.com --password",
                        LOGIN.substring("me:".length()))
                .ok();
        process = shell.start(command, "web");
        Shell.await("Gitea", () -> {
            assertThat(process.isAlive()).as("Gitea is running").isTrue();
            return shell.run("curl -fs", "http://" + host() + "/api/healthz").exitCode() == 0;
        });
    }

    /** A name, since falcoctl verifies no signature through a token service that goes by a private IP address. */
    public String host() {
        return "localhost:" + port;
    }

    /** Makes an organisation of the user's, "public" or "private", and returns HOST/OWNER. */
    public String owner(String name, String visibility) {
        post("orgs", new JsonObject().put("username", name).put("visibility", visibility));
        return host() + "/" + name;
    }

    /** A token with one scope, such as "read:package". */
    public String token(String scope) {
        return post("users/me/tokens", new JsonObject().put("name", scope).put("scopes", List.of(scope)))
                .get("sha1")
                .text();
    }

    private Json post(String path, JsonObject body) {
        return shell.run(
                        "curl -fsS -H Content-Type:application/json -u",
                        LOGIN,
                        "-d",
                        Shell.word(JsonObject.text(body)),
                        "http://" + host() + "/api/v1/" + path)
                .ok()
                .json();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Shell.in(Shell.SCRATCH).run("rm -r", folder).ok();
    }
}
