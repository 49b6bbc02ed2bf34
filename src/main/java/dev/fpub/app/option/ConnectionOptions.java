package dev.fpub.app.option;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.app.report.Console;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.credentials.Keychain;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.HttpSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach registries and log in to them. */
@Grouped(FlagGroup.REGISTRY)
public class ConnectionOptions {

    @Option(names = "--plain-http", description = "Reach registries without TLS.")
    private boolean plainHttp;

    @Option(names = "--plain-http-host", paramLabel = "HOST", description = "Reach only this HOST[:PORT] without TLS.")
    private List<String> plainHosts = new ArrayList<>();

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            description = "Trust these PEM certificates besides the system's.")
    private Optional<Path> caFile = Optional.empty();

    @Option(names = "--username", paramLabel = "USER", description = "Log in as USER; needs --password-stdin.")
    private @Nullable String username;

    @Option(names = "--password-stdin", description = "Read the password from standard input.")
    private boolean passwordStdin;

    @Option(names = "--config", paramLabel = "FILE", description = "falcoctl's config file, for its logins.")
    private Optional<Path> falcoctlConfig = Optional.empty();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = {
                "Give up a request that stalls (default: 60).",
                "The time counts from the last byte that moved."
            })
    private @Nullable Integer givenTimeout;

    @Option(names = "--retries", paramLabel = "N", description = "Retries after 429, 5xx or a reset (default: 4).")
    private @Nullable Integer givenRetries;

    /** The value of {@code plain-http} in fpub.yaml that says what the flags do, if they say anything. */
    public Optional<Object> plainHttpSetting() {
        return plainHttp ? Optional.of(true) : plainHosts.isEmpty() ? Optional.empty() : Optional.of(plainHosts);
    }

    /** For a command that can do without an answer, unless the flags ask it to wait. */
    public ConnectionOptions impatient() {
        givenTimeout = requireNonNullElse(givenTimeout, 10);
        givenRetries = requireNonNullElse(givenRetries, 0);
        return this;
    }

    public Network connect(Path directory, Console console) {
        int timeout = requireNonNullElse(givenTimeout, 60);
        int retries = requireNonNullElse(givenRetries, 4);
        if (timeout < 1 || retries < 0) {
            throw Failure.usage(
                    "--timeout is " + timeout + " and --retries is " + retries,
                    "Give a timeout of at least 1, and 0 or more retries.");
        }
        Memo<Path, List<String>> marked = new Memo<>(ConnectionOptions::markedPlain);
        HttpSettings settings = new HttpSettings(
                host -> plainHttp
                        || plainHosts.stream().anyMatch(host::equalsIgnoreCase)
                        || marked.get(directory).contains(host),
                caFile.map(directory::resolve),
                Duration.ofSeconds(timeout),
                retries,
                console.environment(),
                console.invocation().nanoClock());
        Http http = new Http(settings, console);
        console.onClose(http::close);
        Keychain keychain = Keychain.of(
                login(console),
                falcoctlConfig.map(directory::resolve),
                console.environment(),
                console.ciJob().logins());
        return new Network(
                http, settings, keychain, Optional.empty(), new Documents(directory, http, console.environment()));
    }

    public Supplier<Network> onDemand(ProjectOptions project, Console console) {
        return () -> connect(project.directory(), console);
    }

    public Network connect(Console console) {
        return connect(Path.of(""), console);
    }

    /** The hosts that the folder's fpub.yaml marks. A fault in that file is for the commands that need it to report. */
    private static List<String> markedPlain(Path directory) {
        try {
            return Files.exists(directory.resolve(ProjectFile.NAME))
                    ? ProjectFile.in(directory).layout().plainHosts()
                    : List.of();
        } catch (Failure unreadable) {
            return List.of();
        }
    }

    private Optional<Credential> login(Console console) {
        if ((username == null) == passwordStdin) {
            throw Failure.usage(
                    "--username and --password-stdin go together",
                    "Run: echo \"$TOKEN\" | fpub ... --username USER --password-stdin");
        }
        if (username == null) {
            return Optional.empty();
        }
        try {
            String password = TextFile.decode(console.takeStandardInput().readNBytes(Limits.CONFIG_BYTES))
                    .text()
                    .replaceAll("\\A\\n+|\\n+\\z", "");
            if (password.isEmpty()) {
                throw Failure.usage("standard input held no password", "Pipe it in: echo \"$TOKEN\" | fpub ...");
            }
            return Optional.of(Credential.password(username, password, "--username"));
        } catch (IOException e) {
            throw Failure.disk("read", "standard input", e);
        }
    }
}
