package dev.fpub.registry.credentials;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.registry.oci.Hosts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The logins in falcoctl's variables and config file. {@code dockerConfig} is its {@code registry.creds.config}. */
record FalcoctlLogins(Map<String, Credential> byHost, Optional<Path> dockerConfig) {
    private static final Path DEFAULT_CONFIG = Path.of("/etc/falcoctl/falcoctl.yaml");
    private static final String BASIC = "FALCOCTL_REGISTRY_AUTH_BASIC";
    private static final String OAUTH = "FALCOCTL_REGISTRY_AUTH_OAUTH";

    static FalcoctlLogins read(Optional<Path> configFile, Map<String, String> environment) {
        Map<String, Credential> logins = new HashMap<>();
        for (String[] parts : records(environment, BASIC, "registry,user,password")) {
            logins.putIfAbsent(Hosts.canonical(parts[0]), Credential.password(parts[1], parts[2], BASIC));
        }
        for (String[] parts : records(environment, OAUTH, "registry,clientID,clientSecret,tokenURL")) {
            logins.putIfAbsent(
                    Hosts.canonical(parts[0]),
                    new Credential(Credential.Kind.OAUTH_CLIENT, parts[1], parts[2], parts[3], OAUTH));
        }
        Path file = configFile.orElse(DEFAULT_CONFIG);
        Yaml registry = key(config(file), "registry");
        for (Yaml login : key(key(registry, "auth"), "basic").items()) {
            logins.putIfAbsent(
                    host(login),
                    Credential.password(
                            key(login, "user").text(), key(login, "password").text(), file.toString()));
        }
        for (Yaml login : key(key(registry, "auth"), "oauth").items()) {
            logins.putIfAbsent(
                    host(login),
                    new Credential(
                            Credential.Kind.OAUTH_CLIENT,
                            key(login, "clientID").text(),
                            key(login, "clientSecret").text(),
                            key(login, "tokenURL").text(),
                            file.toString()));
        }
        String dockerConfig = key(key(registry, "creds"), "config").text();
        return new FalcoctlLogins(
                logins, dockerConfig.isEmpty() ? Optional.empty() : Optional.of(Path.of(dockerConfig)));
    }

    Optional<Credential> find(String host) {
        return Optional.ofNullable(byHost.get(host));
    }

    /**
     * Reads falcoctl's config. Falco's guide passes /dev/null for it, and falcoctl creates a missing one, so neither is
     * an error.
     */
    private static Yaml config(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return new Yaml.Empty(0);
        }
        Content content = Content.of(file);
        try {
            return YamlFile.read(file.toString(), content, Failure.Kind.USAGE).mapping();
        } catch (Failure failure) {
            // The parser's words can quote the file, and the file holds passwords.
            throw Failure.usage(
                    failure.location(),
                    "falcoctl's config is not valid YAML",
                    "Fix that line; put passwords in quotes.");
        }
    }

    private static List<String[]> records(Map<String, String> environment, String variable, String form) {
        int fields = form.split(",").length;
        List<String[]> records = Stream.of(
                        environment.getOrDefault(variable, "").split(";"))
                .filter(text -> !text.isBlank())
                .map(text -> text.split(",", fields))
                .toList();
        if (records.stream()
                .anyMatch(parts -> parts.length < fields || List.of(parts).contains(""))) {
            throw Failure.usage(
                    variable + " is malformed, or a part of it is empty",
                    "Set it to " + form + ", with ';' between registries.");
        }
        return records;
    }

    private static String host(Yaml login) {
        return Hosts.canonical(key(login, "registry").text());
    }

    /** Looks a key up in any case, as falcoctl does. It writes them in lower case. */
    private static Yaml key(Yaml node, String name) {
        return node.get(node.fields().keySet().stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElse(name));
    }
}
