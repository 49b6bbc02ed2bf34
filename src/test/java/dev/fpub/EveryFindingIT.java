package dev.fpub;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.FindingId;
import dev.fpub.support.EchoProject;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Peers;
import dev.fpub.support.PemKeys;
import dev.fpub.support.Pushes;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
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
            case "helm-refuses" -> checkValues("driver: {kind: ebpf}");
            case "values-ignored" -> checkValues("customrules: {}");
            case "install-fails" -> checkValues("falcoctl: {config: {artifact: {install: {refs: [falco-rules:9]}}}}");
            case "config-refused" -> checkValues("falco: {priority: high}");
            case "config-ignored" -> checkValues("falco: {jsonOutput: true}");
            case "plugin-missing" -> checkValues("falco: {load_plugins: [json]}");
            case "file-not-loaded", "file-missing" -> checkValues("falco: {rules_files: [/etc/falco/other.yaml]}");
            case "file-loaded-twice" ->
                checkValues("falco: {rules_files: [/etc/falco/falco_rules.yaml, /etc/falco/falco_rules.yaml]}");
            case "rules-off" ->
                checkValues("falco: {priority: alert}\ncustomRules:\n  a.yaml: |\n"
                        + Loads.rule("evt.type = open").indent(4));
            case "follow-replaces" -> checkValues("falcoctl: {config: {artifact: {install: {refs: [falco-rules:4]}}}}");
            case "source-in-daemonset" -> checkValues("falco: {load_plugins: [okta]}");
            case "deployment-unchecked" -> checkValues("image: {tag: master}");
            case "deployment-broken" -> {
                file("values.yaml", "falcoctl: {config: {artifact: {install: {refs: [r.example/ruleset/demo]}}}}");
                yield project(
                                "plugins: []\nrulesfiles: [{name: demo}]\ndeployments: [{name: a, values: values.yaml}]",
                                "")
                        .fpub("push --registry r.example --version 1.0.0 --layout out --format json");
            }
            case "rules-crash" ->
                checkCondition("evt.type = open and concat(proc.name, \"a\") = val(proc.pname)", "--falco 0.44");
            case "rules-never-true" -> checkCondition("evt.type = open and proc.name = a and proc.name = b");
            case "rules-values-ignored" -> checkCondition("evt.type = open and fd.port exists");
            case "rules-hidden" -> checkRules(Samples.RULES.replace("Root Login", "Again"));
            case "rules-priority-case" ->
                checkRules(Loads.rule("evt.type = open").replace("NOTICE", "Notice"));
            case "test-invalid" -> checkCases("fires: {a: {demo.usr: root}}");
            case "test-failed" -> checkCases("fires: {a: {demo.user: nobody}}");
            case "test-vacuous" -> checkCases("silent: {a: {}}");
            case "event-invalid" ->
                run("eval", file("events.json", "nothing"), "--rules", file("rules.yaml", Samples.SYSCALL_RULES));
            case "test-not-run" ->
                EchoProject.testing(folder, "fires: {a: {payload: a}}").fpub("check --no-load --format json");
            case "plugin-field-clash" -> checkPlugin("USER_FIELD=\"evt.num\"");
            case "plugin-builds-differ" ->
                run(
                        "push r.example/demo --type plugin --version 1.0.0 --layout out",
                        Samples.plugin(""),
                        Samples.foreignPlugin("VERSION=\"0.9.0\""));
            case "plugin-other-commit" -> {
                Repo repo = project("", "");
                yield repo.plugin("GO_REVISION=\"" + repo.git("rev-parse HEAD") + "\"")
                        .commit()
                        .fpub("push --version 1.0.0 --registry r.example --layout out --format json");
            }
            case "rules-engine-unknown" ->
                run("check", file("a.yaml", Samples.SYSCALL_RULES.replace("0.31.0", "1.0.0")));
            case "rules-append-binds-last" ->
                checkRules(Loads.rule("evt.type = open or evt.type = read")
                        + "- {rule: Probe, condition: and proc.name = a, override: {condition: append}}");
            case "dependency-unmet" -> pushNeeding("json", "1.0.0", "-d json:0.6.0");
            case "followers-broken", "followers-left-behind" -> {
                push("1.0.0").ok();
                yield pushNeeding("json", "1.0.1");
            }
            case "followers-unchecked" -> {
                String own = "push r.example/demo-rules --type rulesfile --layout out -d demo:1.0.0 --version";
                run(own, "1.0.0", file("a.yaml", Samples.RULES)).ok();
                yield run(own, "1.0.1", file("a.yaml", Samples.RULES.replace("demo.user", "demo.name")));
            }
            case "signature-reusable-workflow" -> {
                String claims = Base64.getUrlEncoder()
                        .encodeToString("{\"job_workflow_ref\":\"a/b/.github/workflows/c.yaml@v1\"}".getBytes(UTF_8));
                try (Server github = new Server(call -> Server.Reply.of(200, "{\"value\":\"a." + claims + ".b\"}"))) {
                    yield Fpub.PLAIN
                            .with("GITHUB_REPOSITORY", "acme/demo")
                            .with("ACTIONS_ID_TOKEN_REQUEST_URL", github.url("/"))
                            .with("ACTIONS_ID_TOKEN_REQUEST_TOKEN", "job")
                            .run(
                                    "push",
                                    RULES,
                                    file("a.yaml", Samples.SYSCALL_RULES),
                                    "--type rulesfile --version 1.0.0 --layout out --index index.yaml --sign-keyless --dry-run --format json -C",
                                    folder);
                }
            }
            case "plugin-crash" -> start("crash");
            case "plugin-hang" -> start("hang", "--plugin-timeout 1");
            case "plugin-error" -> start("fail");
            case "plugin-unchecked" -> start("threads");
            case "plugin-config-rejected" ->
                project("plugins: [{init-config: text}]", "SCHEMA=\"{}\"").fpub("check --format json");
            case "plugin-event-schema" -> run("check", Samples.echo("READS=\"[\\\"syscall\\\"]\""));
            case "rules-replaces-base" ->
                run("check --base", file("base.yaml", Upstream.RULES), file("a.yaml", "- {list: editors, items: []}"));
            case "rules-nearly-a-hook" ->
                run(
                        "check --base",
                        file("base.yaml", Upstream.RULES),
                        file("a.yaml", "- {macro: user_known_shell_activity, condition: a}"));
            case "lock-invalid" ->
                run(
                        "check",
                        file(
                                "fpub.lock",
                                "base: [{name: a, tag: '5', repository: r.example/a, version: 6.0.0, digest: 'sha256:"
                                        + "a".repeat(64) + "'}]"));
            case "rules-bad-waiver" -> checkRules("# fpub:ignore nothing");
            case "base-name-gone" -> update("editors", "others");
            case "base-change-discarded" -> update("[bash, sh]", "[zsh]");
            case "base-change-taken" -> update("nano", "ed");
            case "base-name-taken" -> update("shell_binaries", "own");
            case "base-falco" -> update("0.31.0", "0.50.0");
            case "base-engine-newer" -> {
                update("0.31.0", "0.50.0");
                yield run("check --layout out");
            }
            case "plugin-not-built" ->
                project("plugins: [{name: demo}, {name: other, files: other/libother.so}]", "")
                        .fpub("check --format json");
            case "dependency-shipped" -> push("1.0.0", "-d container:0.4.0");
            case "catalogue-invalid" -> run("check", file("registry.yaml", "plugins: [{name: A}]"));
            case "catalogue-duplicate" -> run("check", file("registry.yaml", "plugins: [{name: a}, {name: a}]"));
            case "catalogue-file-missing" ->
                run("check", file("registry.yaml", "rulesfiles: [{name: a, path: a.yaml}]"));
            case "plugin-not-elf" -> run("check", file("libdemo.so", "text"));
            case "plugin-missing-symbol" -> checkPlugin("NO_CONTACT");
            case "plugin-broken-capability" -> checkPlugin("NO_CLOSE");
            case "plugin-wrong-platform" -> pushPlugin("", "--platform", Samples.FOREIGN);
            case "plugin-load-crash" -> checkPlugin("CRASHES");
            case "plugin-load-hang" -> checkPlugin("HANGS", "--load-timeout 1");
            case "plugin-undefined-symbol" -> checkPlugin("UNRESOLVED");
            case "plugin-not-loaded" ->
                checkPlugin("-Wl,--no-as-needed -l:libdemo.so -L"
                        + Samples.plugin("").getParent());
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
            case "plugin-bad-version" -> checkPlugin("VERSION=\"v1.0.0\"");
            case "plugin-bad-init-schema" -> checkPlugin("SCHEMA=\"[]\"");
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
            case "release-incomplete" -> {
                Repo repo = project("", "");
                repo.fpub("push --layout out --version 1.0.0").ok();
                repo.fpub(
                                "push --layout out --version 1.1.0 --no-load -r plugin_api_version:3.0.0 --only demo -t 1.1.0 --ignore dependency-missing")
                        .ok();
                yield verify();
            }
            case "channel-split" -> {
                Repo repo = project("ignore: [plugin-version-mismatch]", "");
                Stream.of("1.0.0", "1.1.0")
                        .forEach(version -> repo.fpub("push --layout out --version", version)
                                .ok());
                repo.fpub("promote 1.0.0 --to-tag stable --layout out").ok();
                repo.fpub("promote 1.1.0 --to-tag stable --layout out --only demo")
                        .ok();
                yield verify();
            }
            case "channel-stranded" -> {
                push("1.0.0", "-t 1.0.0 -t stable").ok();
                yield run("tags --layout out --yank 1.0.0", RULES);
            }
            case "platform-dropped" -> {
                pushPlugin("", Samples.foreignPlugin("")).ok();
                yield run("push r.example/plugin", Samples.plugin(""), "--type plugin --version 1.0.1 --layout out");
            }
            case "earlier-release-unchecked" -> {
                push("1.0.0").ok();
                String layer = run("inspect --layout out", RULES)
                        .json()
                        .get("manifests")
                        .items()
                        .get(0)
                        .get("layer")
                        .get("digest")
                        .text();
                file("out/" + RULES + "/blobs/" + layer.replace(':', '/'), "damaged");
                yield push("1.0.1");
            }
            case "rules-not-utf8" ->
                run("check", Samples.write(folder.resolve("rules.yaml"), "[] # é".getBytes(ISO_8859_1)));
            case "rules-unknown-item" -> checkRules("- rules: r");
            case "rules-foreign-source" ->
                checkRules("- {rule: r, desc: d, condition: evt.type = open, output: o, priority: INFO}");
            case "rules-bad-value" -> checkRules("- {list: l, items: a}");
            case "rules-bad-override" -> checkRules("- {rule: Root Login, override: {desc: add}}");
            case "rules-nothing-to-override" -> checkRules("- {rule: Other, enabled: false}", "--standalone");
            case "rules-bad-exception" -> checkRules("  exceptions: [{name: e}]");
            case "rules-bad-condition" -> checkCondition("(");
            case "rules-undefined-macro" -> checkCondition("absent", "--standalone");
            case "rules-macro-cycle" -> checkRules("- {macro: m, condition: m}");
            case "rules-too-large" -> checkCondition("(".repeat(2_000));
            case "rules-unknown-event" -> checkCondition("evt.type = opne");
            case "rules-bad-argument" -> checkCondition("proc.aname[a] = b");
            case "rules-bad-comparison" -> checkCondition("proc.pid = a");
            case "rules-bad-regex" -> checkCondition("proc.name regex \"(\"", "--falco 0.44");
            case "rules-bad-output" -> checkRules(Loads.rule("evt.type = open", "100%"));
            case "rules-engine-unmet" -> checkRules("", "--falco 0.36");
            case "rules-new-outside-name" -> pushAfterARelease(Loads.rule("absent"));
            case "rules-outside-name" -> checkCondition("absent");
            case "rules-undeclared-plugin" -> checkCondition("json.value[/a] = b");
            case "rules-unknown-source" -> run("check", file("rules.yaml", Samples.RULES));
            case "rules-skipped" -> checkRules(Loads.rule("proc.nmae = a") + "  skip-if-unknown-filter: true");
            case "rules-every-event" -> checkCondition("proc.name = a");
            case "rules-no-event" -> checkCondition("evt.type = open and evt.type = close");
            case "rules-deprecated" -> checkCondition("evt.dir = <");
            case "rules-suspect-value" -> checkCondition("proc.name = proc.pname");
            case "rules-nearly-a-list" -> checkCondition("proc.name in (shell_binarys)");
            case "rules-bad-name" -> checkRules("- {list: a b, items: []}");
            case "rules-defined-twice" -> checkRules(Samples.RULES);
            case "rules-unknown-key" -> checkRules("  tag: [a]");
            case "rules-repeated-key" -> checkRules("  desc: again");
            case "rules-misplaced-key" -> checkRules("  required_engine_version: 0.31.0");
            case "rules-several-documents" -> checkRules("---\n[]");
            case "rules-file-name" -> run("check", file("rules.txt", "[]"));
            case "rules-unchecked" ->
                checkRules(
                        Loads.rule("other.field = a") + "- required_plugin_versions: [{name: other, version: 1.0.0}]");
            case "rules-several-files" ->
                project("", "").write("rules/a.yaml", "[]").fpub("check --format json");
            case "rules-order-changed" ->
                project("", "").write("rules/z/a.yaml", "[]").fpub("check --format json");
            case "rules-file-official" ->
                project("", "").write("rules/falco_rules.yaml", "[]").fpub("check --format json");
            case "rules-files-changed" -> {
                push("1.0.0").ok();
                yield push("1.0.1", "--join --name other");
            }
            case "rules-symlink-skipped" -> {
                Repo repo = project("", "");
                Shell.in(folder).run("ln -s demo_rules.yaml rules/link.yaml").ok();
                yield repo.fpub("check --format json");
            }
            case "rules-empty" ->
                project("", "").write("rules/demo_rules.yaml", "").fpub("check --format json");
            case "git-lfs-pointer" -> run("check", file("rules.yaml", Samples.LFS_POINTER));
            case "plugin-private-library" -> checkPlugin("-Wl,--no-as-needed,-rpath,/opt/private,-l:libanl.so.1");
            case "archive-mac-entries", "archive-folders" -> {
                file("rules/._a.yaml", "");
                Shell.in(folder).run("tar czf rules.tar.gz rules").ok();
                yield run("check rules.tar.gz");
            }
            case "index-name-official" -> push("1.0.0", "--name falco-rules");
            case "artifact-unreleased" -> verifyAfter(push("1.0.0-rc1"));
            case "yank-partial" -> {
                push("1.0.0", "-d demo-rules:1.0.0").ok();
                yield run("tags --layout out --yank 1.0.0", RULES);
            }
            case "rules-step-too-small" -> pushAfterARelease("[]");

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

            case "artifact-missing" -> verifyAfter(push("1.0.0", "-t 1.0.0"));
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
            case "falco-dropped" -> pushAfterARelease("- required_engine_version: 0.50.0");
            case "falco-refused" -> checkCondition("(", "--falco-program false");
            case "falco-warned" ->
                run("check", file("rules.yaml", Loads.rule("proc.name = a")), "--falco-program", Peers.find("falco"));
            case "falco-unchecked" -> verifyAfter(pushPlugin(""), "--falco 0.99");
            case "dependency-downgrade" -> {
                for (String version : List.of("1.0.0", "1.1.0")) {
                    run(
                                    "push r.example/other",
                                    Samples.plugin(""),
                                    "--type plugin --layout out --index index.yaml --version",
                                    version)
                            .ok();
                }
                yield project(
                                "registry: r.example\nrulesfiles: [{name: demo, depends-on: 'other:1.0.0'}]\nplugins: []",
                                "")
                        .fpub("push --layout out --version 1.0.0 --format json");
            }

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
            case "signature-other-key" ->
                pushSigned(
                        "1.0.0",
                        "--public-key",
                        file("key.pub", PemKeys.generate().publicKey()));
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

    private Run pushNeeding(String plugin, String version, Object... more) {
        Path rules = file(
                "needing.yaml",
                Samples.SYSCALL_RULES + "- required_plugin_versions: [{name: " + plugin + ", version: 0.7.0}]");
        return run("push", RULES, rules, "--type rulesfile --layout out --version", version, Shell.words(more));
    }

    private Path file(String name, String text) {
        return Samples.write(folder.resolve(name), text);
    }

    private Run checkPlugin(String definitions, Object... more) {
        return run("check", Samples.plugin(definitions), Shell.words(more));
    }

    private Run start(String config, Object... more) {
        return EchoProject.in(folder, "init-config: " + config).fpub("check --format json", Shell.words(more));
    }

    /** Updates to a base in which some text has changed. */
    private Run update(String old, String current) {
        Upstream upstream = new Upstream(folder.resolve("out")).publish("5.0.0", Upstream.RULES);
        file("fpub.yaml", "base: [falco-rules:5]\nrulesfiles: [{name: ours}]");
        file(
                "rules/a.yaml",
                "[{required_engine_version: 0.31.0}, {list: own, items: [editors]}, {list: shell_binaries, items: [a], override: {items: replace}}]");
        run("update --layout out").ok();
        upstream.publish("5.1.0", Upstream.RULES.replace(old, current));
        return run("update --layout out");
    }

    private Run checkRules(String item, Object... more) {
        return checkPlugin("", file("rules.yaml", Samples.RULES + item), Shell.words(more));
    }

    private Run checkCondition(String condition, Object... more) {
        return checkRules(Loads.rule(condition), more);
    }

    private Run checkCases(String cases) {
        return project("tests: [tests]", "")
                .write("tests/a.yaml", "- rule: Root Login\n  " + cases)
                .fpub("check --format json");
    }

    private Run checkValues(String values) {
        Upstream.in(folder);
        return run("check --layout out", file("values.yaml", values));
    }

    private Run pushAfterARelease(String rules) {
        Repo repo = project("rulesfiles: [{name: demo}]\nplugins: []", "");
        repo.fpub("push --layout out --version 1.0.0").ok();
        return repo.write("rules/demo_rules.yaml", rules)
                .commit()
                .fpub("push --layout out --version 1.0.1 --format json");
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
