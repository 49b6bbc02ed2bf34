package dev.fpub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.plugin.DynamicSymbols;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.registry.http.Challenge;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.support.RecordedProject;
import dev.fpub.support.Samples;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Seeded mutations of valid input for each parser that the project wrote: a clear error, or a result that has the properties of its kind. */
class FuzzTest {
    private static final String ALPHABET = "\"\\<>;,=:/@.-_ \t\r\n%?#[]{}|&*!'0aA\0é";

    private static void fuzz(int rounds, String valid, Consumer<String> parser) {
        Random random = new Random(valid.hashCode());
        int accepted = 0;
        for (int round = 0; round < rounds; round++) {
            StringBuilder text = new StringBuilder(valid);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(text.length() + 1);
                switch (random.nextInt(3)) {
                    case 0 -> text.insert(at, ALPHABET.charAt(random.nextInt(ALPHABET.length())));
                    case 1 -> text.delete(at, at + 1 + random.nextInt(8));
                    default -> text.insert(at, text.substring(at / 2, at));
                }
            }
            try {
                parser.accept(text.toString());
                accepted++;
            } catch (Failure failure) {
                assertThat(failure.fix()).isNotBlank();
            } catch (RuntimeException crash) {
                throw new AssertionError("crashed on: " + text, crash);
            }
        }
        assertThat(accepted).as("inputs that were accepted").isPositive();
    }

    @Test
    void references() {
        fuzz(20_000, "ghcr.io:443/a/b_c:v1.2@" + Digest.of(new byte[0]), text -> {
            Reference reference = Reference.parse(text);
            assertThat(Reference.parse(reference.toString())).isEqualTo(reference);
            URI uri = URI.create("https://" + reference.repository() + "/" + reference.selector());
            assertThat(uri.normalize().getPath())
                    .isEqualTo("/" + reference.repository().path() + "/" + reference.selector());
        });
    }

    @Test
    void challengesAndLinks() {
        fuzz(
                20_000,
                "Basic realm=\"a\\\"b\", Bearer realm=\"https://a.example/token\",service=s,scope=\"a:b,c\"",
                text -> Challenge.preferred(text)
                        .ifPresent(challenge -> assertThat(challenge.scheme()).isIn("bearer", "basic")));
        fuzz(
                20_000,
                "<https://a.example/v2/a/tags/list?last=b>; title=\"x,y\"; rel=\"next\", </b>; rel=prev",
                text -> new Response(
                                Request.of("GET", URI.create("https://a.example/v2/")),
                                200,
                                Map.of("link", text),
                                Content.of(new byte[0]))
                        .next()
                        .ifPresent(HttpRequest::newBuilder));
    }

    @Test
    void remotesNeverKeepALogin() {
        fuzz(
                10_000,
                "https://user:hunter2@github.com/acme/demo.git",
                text -> Remote.parse(text)
                        .ifPresent(remote -> assertThat(remote.url()).doesNotContain("@")));
    }

    @Test
    void versionsAndDependencies() {
        fuzz(10_000, "json:v1.20.3-rc.1|alt:0.0.99999999", text -> {
            Dependency dependency = Dependency.parse(text);
            assertThat(Dependency.parse(dependency.toString())).isEqualTo(dependency);
            Version other = Version.parse("1.20.3-rc.2");
            for (Need need : dependency.choices()) {
                Version version = need.semantic().orElseThrow();
                assertThat(Integer.signum(version.compareTo(other)))
                        .isEqualTo(-Integer.signum(other.compareTo(version)));
            }
        });
    }

    @Test
    void yamlFiles() {
        String index =
                "# c\n- &x\n  name: z # n\n  type: plugin\n  registry: r\n  repository: p\n  description: |\n    text\n---\n- {<<: *x, name: a, keywords: [k]}\n";
        EntryEdit edit = EntryEdit.of(
                "z",
                ArtifactType.ASSET,
                Repository.parse("r/q"),
                new Metadata("d", "h", List.of("k"), "", List.of(), List.of()),
                Metadata.NONE);
        fuzz(4_000, index, text -> {
            Index before = Index.parse("i", text.getBytes(UTF_8));
            Index after = Index.parse("i", before.edited(IndexChange.of(List.of(edit))));
            assertThat(after.entry("z").orElseThrow().isAt(Repository.parse("r/q")))
                    .as(text)
                    .isTrue();
            assertThat(after.entries())
                    .extracting(Entry::name)
                    .as(text)
                    .containsAll(before.entries().stream().map(Entry::name).toList());
            assertThat(after.edited(IndexChange.of(List.of(edit)))).as(text).isEqualTo(after.bytes());
        });
        fuzz(3_000, Samples.text(Path.of("examples/rules-monorepo/fpub.yaml")), text -> {
            ProjectFile file = ProjectFile.parse("f", text.getBytes(UTF_8));
            assertThat(ProjectFile.parse("f", ("\uFEFF" + text.replaceAll("\r?\n", "\r\n")).getBytes(UTF_8)))
                    .as(text)
                    .isEqualTo(file);
        });
        fuzz(3_000, Samples.text(Path.of("examples/c-plugin/rules/heartbeat_rules.yaml")), text -> {
            RulesFiles rules = RulesFiles.read(List.of(new PackedFile("r", "r", Content.of(text.getBytes(UTF_8)))));
            LoadedRules load = Deployment.of(rules).load();
            assertThat(new RulesCheck("r", load, List.of(), Location.NOWHERE).findings())
                    .allMatch(finding -> !finding.fix().isBlank());

            assertThat(RulesDiff.between(load, load).changes()).isEmpty();
        });
    }

    @Test
    void elfTablesAndVersionNeeds() {
        byte[] library = Samples.bytes(RecordedProject.PROJECT.resolve("build/arm64/plugin.so"));
        Random random = new Random(1);
        Set<String> results = new HashSet<>();
        for (int round = 0; round < 20_000; round++) {
            byte[] mutated = library.clone();
            // The tables that are read are in the first page, and the dynamic section is anywhere.
            random.ints(1 + random.nextInt(12), 0, round % 4 == 0 ? library.length : 2048)
                    .forEach(at -> mutated[at] = (byte) (random.nextBoolean() ? 0xff : random.nextInt()));
            results.add(DynamicSymbols.read(Content.of(mutated))
                    .map(dynamicSymbols ->
                            dynamicSymbols.glibc().map(Version::toString).orElse("no glibc"))
                    .orElse("refused"));
        }
        assertThat(results).contains("refused", "2.17.0");
    }
}
