package dev.fpub.support;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Serves a folder on loopback. */
public final class FileServer extends Server {
    private final Path root;

    public FileServer(Path root) {
        super(call -> Optional.of(root.resolve(call.path().substring(1)))
                .filter(Files::isRegularFile)
                .map(file -> new Reply(200, Map.of(), Samples.bytes(file)))
                .orElse(Reply.of(404, "")));
        this.root = root;
    }

    public Path root() {
        return root;
    }
}
