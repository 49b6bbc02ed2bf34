package dev.fpub.publishing.project;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectFileIT {
    private static final String FULL =
            """
            registry: docker.io/Acme
            index:
              file: site/index.yaml
              maintainers: ["Acme <oss@acme.example>", {name: Ops}]
            ignore: [plugin-file-names-differ]
            plugins:
              - name: demo
                path: falco-demo
                files:
                  HOST: build/host/*.so
                  FOREIGN: "**/other-*.so"
                install-as: libdemo.so
                max-glibc: 2.40
                depends-on-rules: false
                depends-on: [data:1.0.0]
                description: Stated
            rulesfiles:
              - path: falco-demo-rules
                requires: [engine_version_semver:0.40.0]
                depends-on-plugin: false
            assets:
              - name: data
                files: data/*
            """.replace("HOST", Samples.HOST.toString()).replace("FOREIGN", Samples.FOREIGN.toString());

    @TempDir
    Path folder;

    @Test
    void everyKeyTakesEffect() {
        Repo repo = Repo.guide(folder, "9.9.9")
                .write("fpub.yaml", FULL)
                .write("data/a.csv", "1")
                .copy(Samples.plugin(""), "build/host/x.so")
                .copy(Samples.foreignPlugin(""), "build/other-arch.so")
                .commit()
                .tag("1.0.0");
        Path out = folder.resolve("dist/out");
        assertThat(repo.fpub("push --format json --layout", out).ok().findings())
                .isEmpty();

        assertThat(fpub("inspect docker.io/acme/falco-demo --layout", out).ok().out())
                .contains("linux/amd64", "linux/arm64", "libdemo.tar.gz", "data:1.0.0", "Stated")
                .doesNotContain("demo-rules");
        assertThat(fpub("inspect docker.io/acme/falco-demo-rules --layout", out)
                        .ok()
                        .out())
                .contains("engine_version_semver:0.40.0")
                .doesNotContain("depends on");
        assertThat(repo.read("site/index.yaml"))
                .contains(
                        "repository: acme/asset/data", "email: oss@acme.example", "- name: Ops", "description: Stated");
    }

    @Test
    void understandsGoReleasersOutputs() {
        String listed = Stream.of(Samples.HOST, Samples.FOREIGN, Samples.HOST)
                .map(platform ->
                        "{\"path\":\"dist/" + platform.architecture() + "/libdemo.so\",\"goos\":\"linux\",\"goarch\":\""
                                + platform.architecture() + "\",\"type\":\"C Shared Library\"}")
                .collect(joining(
                        ",",
                        "[{\"path\":\"dist/checksums.txt\"},{\"path\":\"dist/demo.tar.gz\",\"goos\":\"linux\",\"goarch\":\"amd64\"},",
                        "]"));
        Repo repo = Repo.guide(folder, "9.9.9").tag("1.0.0").write("dist/artifacts.json", listed);
        repo.copy(Samples.plugin(""), "dist/" + Samples.HOST.architecture() + "/libdemo.so")
                .copy(Samples.foreignPlugin(""), "dist/" + Samples.FOREIGN.architecture() + "/libdemo.so");
        repo.fpub("build --strict").ok().says("demo 1.0.0 (plugin, linux/amd64, linux/arm64)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "registry: a.example/b\\nregistery: x | fpub.yaml:2: unknown key 'registery' | Did you mean 'registry'?",
                "plugins:\\n  - name: a\\n    tag_prefix: x | fpub.yaml:3: unknown key | 'tag-prefix'",
                "plugins:\\n  name: a | fpub.yaml:2: plugins must be a list | '- '",
                "registry: a.example\\n---\\nregistry: b.example | fpub.yaml:3: the key 'registry' is repeated | Remove one",
                "rulesfiles:\\n  - requires:\\n    - a: 1 | fpub.yaml:3: requires takes text | no space after the colon",
                "rulesfiles:\\n  - depends-on-plugin: maybe | fpub.yaml:2 | true or false",
                "ignore: [plugin-glibc] | fpub.yaml:1: no finding has the id | fix:",
                "assets:\\n  - name: a | fpub.yaml:2 | name and files",
                "rulesfiles:\\n  - name: a\\n    files: nowhere/*.yaml | fpub.yaml:3: no file matches | Build it",
                "registry: [ | invalid YAML | indentation"
            })
    void isStrictWithALineAndAHint(String text, String problem, String fix) {
        Samples.write(folder.resolve("fpub.yaml"), text.replace("\\n", "\n"));
        fpub("check -C", folder).exits(2).says(problem, fix);
    }

    @Test
    void readsTheSameHoweverItWasSaved() {
        String saved =
                "\uFEFF---\r\nregistry:\t\"r.example/x\"\t# here\r\n---\r\nindex: {description: &d 'Règles', keywords: [*d, \"7\"]}\r\n";
        String clean = "registry: r.example/x\nindex:\n  description: Règles\n  keywords: [Règles, 7]\n";
        assertThat(ProjectFile.parse("f", saved.getBytes(UTF_8)))
                .isEqualTo(ProjectFile.parse("f", clean.getBytes(UTF_8)));
    }

    @Test
    void theSchemaHasTheParsersKeysAndAcceptsTheExamples() {
        String text = fpub("schema").ok().out();
        Json properties = Json.parseOrEmpty(text.getBytes(UTF_8)).get("properties");
        assertThat(properties.members().keySet()).containsExactlyInAnyOrderElementsOf(ProjectFile.KEYS);
        assertThat(properties.get("index").get("properties").members().keySet())
                .containsExactlyInAnyOrderElementsOf(ProjectFile.INDEX_KEYS);
        assertThat(properties.get("sign").get("properties").members().keySet())
                .containsExactlyInAnyOrderElementsOf(ProjectFile.SIGN_KEYS);
        for (ArtifactType type : ArtifactType.values()) {
            assertThat(properties
                            .get(type + "s")
                            .get("items")
                            .get("properties")
                            .members()
                            .keySet())
                    .containsExactlyInAnyOrderElementsOf(ArtifactSpec.keys(type));
        }
        Schema schema =
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(text);
        for (String valid : List.of(
                FULL,
                Samples.text(Path.of("examples/go-plugin/fpub.yaml")),
                Samples.text(Path.of("examples/rules-monorepo/fpub.yaml")))) {
            assertThat(schema.validate(valid, InputFormat.YAML)).isEmpty();
        }
        assertThat(schema.validate("plugins: [{nam: a}]", InputFormat.YAML)).isNotEmpty();
    }
}
