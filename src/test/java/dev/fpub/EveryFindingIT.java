package dev.fpub;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.problem.FindingId;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.PemKeys;
import dev.fpub.support.Pushes;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One small way to provoke each finding id. A new id fails here until it has one. */
class EveryFindingIT {
    private static final String RULES = "r.example/demo";
    private static final String ENTRY = Samples.entry("demo", "rulesfile", RULES);
    private static final PemKeys KEYS = PemKeys.generate();

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(FindingId.class)
    void isProvoked(FindingId id) {
        assertThat(provoke(id.label()).findings()).contains(id.severity().label() + " " + id.label());
    }

    private Run provoke(String id) {
        return switch (id) {
            case "plugin-not-elf" -> run("check", file("libdemo.so", "text"));
            case "plugin-missing-symbol" -> checkPlugin("NO_CONTACT");
            case "plugin-broken-capability" -> checkPlugin("NO_CLOSE");
            case "plugin-wrong-platform" -> pushPlugin("", "--platform", Samples.FOREIGN);
            case "plugin-load-crash" -> checkPlugin("CRASHES");
            case "plugin-load-hang" -> checkPlugin("HANGS", "--load-timeout 1");
            case "plugin-not-loaded" -> checkPlugin("UNRESOLVED");
            case "plugin-name-mismatch" ->
                project("plugins: [{name: other}]", "").fpub("check --format json");
            case "plugin-version-mismatch" -> checkPlugin("", "--version 2.0.0");
            case "plugin-api-mismatch" -> checkPlugin("", "-r plugin_api_version:2.0.0");
            case "plugin-api-unknown" -> project("", "").fpub("check --no-load --format json");
            case "plugin-api-unsupported" -> checkPlugin("API=\"3.99.0\"");
            case "plugin-bad-name" -> checkPlugin("NAME=\"Demo\"");
            case "plugin-bad-source" -> checkPlugin("SOURCE=\"syscall\"");
            case "plugin-bad-id" -> checkPlugin("ID=4000000000u");
            case "plugin-bad-fields" -> checkPlugin("FIELDS=\"[\"");
            case "plugin-development-id" -> checkPlugin("ID=999");
            case "plugin-glibc-limit" ->
                project("plugins: [{max-glibc: '2.31'}]", "NEW_GLIBC").fpub("check --format json");
            case "plugin-glibc-high" -> checkPlugin("NEW_GLIBC");
            case "plugin-file-names-differ" ->
                pushPlugin("", Samples.write(folder.resolve("other.so"), Samples.bytes(Samples.foreignPlugin(""))));

            case "rules-invalid-yaml" -> checkRules("- [");
            case "rules-missing-key" -> checkRules("- macro: m");
            case "rules-unknown-priority" ->
                checkRules("- {rule: Root Login, priority: LOUD, override: {priority: replace}}");
            case "rules-bad-engine-version" -> checkRules("- required_engine_version: 0.31");
            case "rules-bad-plugin-requirement" -> checkRules("- required_plugin_versions: [{name: json}]");
            case "rules-unknown-field" ->
                checkRules("- {rule: Root Login, condition: demo.usr = a, override: {condition: replace}}");
            case "rules-unmet-need" -> checkRules("- required_plugin_versions: [{name: demo, version: 2.0.0}]");
            case "rules-no-engine-version" -> run("check", file("rules.yaml", "[]"));
            case "rules-unknown-item" -> checkRules("- rules: r");
            case "rules-foreign-source" ->
                checkRules("- {rule: r, desc: d, condition: evt.type = open, output: o, priority: INFO}");
            case "rules-step-too-small" -> {
                Repo repo = project("rulesfiles: [{name: demo}]\nplugins: []", "");
                repo.fpub("push --layout out --version 1.0.0").ok();
                yield repo.write("rules/demo_rules.yaml", "[]")
                        .commit()
                        .fpub("push --layout out --version 1.0.1 --format json");
            }

            case "archive-invalid" -> run("check", file("rules.tar.gz", "text"));
            case "metadata-replaced" -> push("1.0.0", "-r other:1");
            case "tag-not-the-version" -> push("1.0.0", "-t 2.0.0");
            case "tag-misplaced" -> {
                push("1.0.0").ok();
                yield verifyAfter(push("2.0.0", "-t 2.0.0"));
            }
            case "tags-unchecked" -> verifyWhereTagsCannotBeListed();
            case "git-uncommitted-release" ->
                project("", "").write("fpub.yaml", "# edited").fpub("push --version 1.0.0 --layout out --format json");
            case "git-uncommitted-other" ->
                project("", "").write("notes", "").fpub("push --version 1.0.0 --layout out --format json");
            case "package-private" -> pushToAPrivatePackage();

            case "index-invalid" -> run("check", file("index.yaml", "- name: a"));
            case "index-duplicate-name" -> run("check", file("index.yaml", ENTRY + ENTRY));
            case "index-unknown-key" -> run("check", file("index.yaml", ENTRY + "  hme: x"));
            case "index-several-documents" -> run("check", file("index.yaml", ENTRY + "---\n[]"));
            case "index-path-mismatch" ->
                project("", "").write("index.yaml", ENTRY).fpub("check --format json");
            case "index-type-mismatch" -> verifyAs(ENTRY.replace("rulesfile", "asset"));
            case "index-name-mismatch" -> verifyAs(ENTRY.replace("name: demo", "name: other"));

            case "artifact-missing" -> verifyAfter(push("1.0.0-rc1"));
            case "artifact-damaged" -> {
                String digest = push("1.0.0").ok().artifact(0).get("digest").text();
                file("out/" + RULES + "/blobs/" + digest.replace(':', '/'), "{}");
                yield verify();
            }
            case "artifact-platform-missing" -> verifyAfter(pushPlugin(""), "--platform", Samples.FOREIGN);
            case "dependency-missing" -> {
                pushPlugin("", "--name plugin").ok();
                yield verifyAfter(push("1.0.0", "-d plugin:9.0.0"));
            }
            case "dependency-alternative-missing" -> {
                pushPlugin("", "--name plugin").ok();
                yield verifyAfter(push("1.0.0", "-d json:1.0.0|plugin:9.0.0"));
            }
            case "dependency-conflict" -> verifyAfter(push("1.0.0", "-d demo:2.0.0"));
            case "dependency-unchecked" -> verifyAfter(push("1.0.0", "-d json:1.0.0"));
            case "falco-incompatible" -> verifyAfter(pushPlugin("", "-r plugin_api_version:3.11.0"), "--falco 0.38");
            case "falco-unchecked" -> verifyAfter(pushPlugin(""), "--falco 0.38");

            case "signature-invalid" -> verifyAs(ENTRY + "  signature: {cosign: {key: k}}");
            case "signature-one-format" -> {
                pushSigned("1.0.0", "--public-key", file("key.pub", KEYS.publicKey()))
                        .ok();
                Path tags = folder.resolve("out/" + RULES + "/index.json");
                Samples.write(tags, Samples.text(tags).replace(".sig", ".hidden"));
                yield verify();
            }
            case "signature-unchecked" -> verifyAfter(pushSigned("1.0.0", "--public-key env://UNSET"));
            case "signature-not-made" -> {
                pushSigned("1.0.0", "--public-key k").ok();
                yield push("1.0.1");
            }
            case "signature-not-indexed" -> pushSigned("1.0.0");
            case "signature-older-unsigned" -> {
                push("1.0.0").ok();
                yield pushSigned("1.0.1", "--public-key k");
            }
            default -> throw new AssertionError("add a case to EveryFindingIT that provokes " + id);
        };
    }

    private Run run(Object... parts) {
        return fpub(Shell.words(parts), "--format json -C", folder);
    }

    private Path file(String name, String text) {
        return Samples.write(folder.resolve(name), text);
    }

    private Run checkPlugin(String definitions, Object... more) {
        return run("check", Samples.plugin(definitions), Shell.words(more));
    }

    private Run checkRules(String item) {
        return checkPlugin("", file("rules.yaml", Samples.RULES + item));
    }

    private Repo project(String settings, String definitions) {
        return Repo.guide(folder, "1.0.0")
                .plugin(definitions)
                .write("fpub.yaml", settings)
                .commit();
    }

    private Run push(String version, Object... more) {
        return run(Pushes.of(RULES, version, "--layout out --index index.yaml", Shell.words(more)));
    }

    private Run pushSigned(String version, Object... more) {
        return push(version, "--sign-key", file("key", KEYS.privateKey()), Shell.words(more));
    }

    private Run pushPlugin(String definitions, Object... more) {
        return run(
                "push r.example/plugin",
                Samples.plugin(definitions),
                Shell.words(more),
                "--type plugin --version 1.0.0 --layout out --index index.yaml");
    }

    private Run verify(Object... more) {
        return run("verify --layout out", Shell.words(more));
    }

    private Run verifyAfter(Run push, Object... more) {
        push.ok();
        return verify(more);
    }

    private Run verifyAs(String index) {
        push("1.0.0").ok();
        file("index.yaml", index);
        return verify();
    }

    private Run verifyWhereTagsCannotBeListed() {
        try (ModelRegistry registry = new ModelRegistry()) {
            run(Pushes.of(registry.host() + "/demo", "1.0.0", "--index index.yaml"))
                    .ok();
            registry.when(call -> call.is("GET", "tags/list"), call -> Server.Reply.of(403, ""));
            return run("verify --plain-http");
        }
    }

    /** The name ghcr.io leads to a model through a loopback proxy. */
    private static Run pushToAPrivatePackage() {
        try (ModelRegistry ghcr = new ModelRegistry()) {
            ghcr.when(
                    call -> call.header("Authorization").isEmpty(),
                    call -> Server.Reply.of(401, "").with("WWW-Authenticate", "Basic realm=ghcr"));
            return Fpub.PLAIN
                    .with("HTTP_PROXY", ghcr.url(""))
                    .with("GITHUB_TOKEN", "token")
                    .run(Pushes.of("ghcr.io/acme/demo", "1.0.0", "--format json"));
        }
    }
}
