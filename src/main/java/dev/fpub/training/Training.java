package dev.fpub.training;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.fpub.cli.Invocation;
import dev.fpub.files.Content;
import dev.fpub.files.Temporary;
import dev.fpub.git.GitSettings;
import dev.fpub.loader.WarmUp;
import dev.fpub.main.Main;
import dev.fpub.plugin.ElfHeader;
import dev.fpub.plugin.PluginProbe;
import dev.fpub.tasks.Program;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.transport.URIish;

/**
 * Makes a small release in a temporary folder, against a loopback server that accepts anything, so that the JVM has
 * loaded what a real one loads, for the class-data archive.
 */
public final class Training {

    private static final String PLUGIN_RULES = """
            - required_plugin_versions: [{name: other, version: 1.0.0}]
            - {rule: one, desc: one, condition: a.b = 'c', output: '%a.b', priority: INFO, source: other}
            """;

    private Training() {}

    public static void main(String[] arguments) throws IOException, GitAPIException, GeneralSecurityException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", Training::accept);
        server.start();
        try (Temporary scratch = Temporary.folder()) {
            Path folder = scratch.path();
            Path library = Path.of(System.getProperty("java.home"), "lib", System.mapLibraryName("zip"));
            commit(folder, library);
            String registry = "--registry=127.0.0.1:" + server.getAddress().getPort() + "/training";
            String waived = "--ignore=plugin-missing-symbol,plugin-api-unknown";
            run(folder, "push", registry, waived, "--plain-http");
            run(folder, "push", registry, waived, "--layout=layout");
            run(folder, "push", registry, waived, "--layout=layout", "--format=json");
            run(folder, "push", "localhost/rules", "rules", "--type=rulesfile", "--version=1.0.0", "--layout=layout");
            run(folder, "check");
            run(folder, "check", "rules/rules.yaml", "--standalone");
            probe(library, folder);
            greetOverTls();
        } finally {
            server.stop(0);
        }
        System.exit(0);
    }

    private static void commit(Path folder, Path library) throws IOException, GitAPIException {
        Files.writeString(
                Files.createDirectory(folder.resolve("rules")).resolve("rules.yaml"), WarmUp.sample() + PLUGIN_RULES);
        Files.writeString(folder.resolve("fpub.yaml"), "index: {keywords: [training]}\n");
        Files.writeString(folder.resolve("LICENSE"), "MIT License\n");
        if (ElfHeader.read(Content.of(library)).isPresent()) {
            Files.copy(library, folder.resolve("libtraining.so"));
        } else {
            Files.writeString(folder.resolve("fpub.yaml"), "rulesfiles: [{name: training}]\n");
        }
        GitSettings.install(Map.of("HOME", folder.toString()));
        try (Git git = Git.init().setDirectory(folder.toFile()).call()) {
            git.remoteAdd()
                    .setName("origin")
                    .setUri(new URIish()
                            .setScheme("https")
                            .setHost("github.com")
                            .setPath("/fpub/training"))
                    .call();
            git.add().addFilepattern(".").call();
            git.commit()
                    .setMessage("training")
                    .setSign(false)
                    .setNoVerify(true)
                    .setAuthor("fpub", "")
                    .setCommitter("fpub", "")
                    .call();
            git.tag().setName("1.0.0").setAnnotated(false).call();
        }
    }

    private static void run(Path folder, String... arguments) {
        PrintWriter nowhere = new PrintWriter(new StringWriter());

        Main.run(
                Stream.concat(Stream.of(arguments), Stream.of("-C", folder.toString()))
                        .toList(),
                new Invocation(Map.of(), InputStream.nullInputStream(), nowhere, nowhere, Invocation.Terminal.NONE));
    }

    /** Loads a library as the plugin probe does, since that child process shares the archive. */
    private static void probe(Path library, Path folder) throws IOException {
        System.setProperty("jna.tmpdir", folder.toString());
        PluginProbe.ask(library.toString(), folder.resolve("answers"), List.of("get_name"));
        new Program(List.of("/bin/sh", "-c", ":"), Map.of(), folder, Duration.ofSeconds(10)).run("");
    }

    private static void greetOverTls() throws GeneralSecurityException, SSLException {
        SSLEngine engine = SSLContext.getDefault().createSSLEngine("localhost", 443);
        engine.setUseClientMode(true);
        engine.wrap(
                ByteBuffer.allocate(0), ByteBuffer.allocate(engine.getSession().getPacketBufferSize()));
    }

    private static void accept(HttpExchange exchange) throws IOException {
        try (exchange) {
            exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
            exchange.getResponseHeaders().add("Location", "/upload");
            exchange.sendResponseHeaders(exchange.getRequestMethod().startsWith("P") ? 201 : 404, -1);
        }
    }
}
