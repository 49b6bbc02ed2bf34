package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexCommandTest {
    @TempDir
    Path folder;

    private Run index(Object... more) {
        return fpub("index --layout out -C", folder, Shell.words(more));
    }

    private Path file() {
        return folder.resolve("index.yaml");
    }

    @BeforeEach
    void publish() {
        Pushes.push("r.example/ruleset/demo", "1.0.0", "--name demo-rules --layout", folder.resolve("out"))
                .ok();
    }

    @Test
    void takesNameAndTypeFromTheArtifactAndLeavesACurrentFileUntouched() throws IOException {
        List<String> flags = Shell.words(
                "r.example/ruleset/demo --description Rules --home https://h.example --license MIT --keyword a --keyword b --source https://s.example --maintainer",
                Shell.word("Acme Team <team@acme.example>"));
        index(flags).ok();
        assertThat(file()).hasContent(Samples.entry("demo-rules", "rulesfile", "r.example/ruleset/demo") + """
                  description: Rules
                  home: https://h.example
                  keywords:
                    - a
                    - b
                  license: MIT
                  maintainers:
                    - email: team@acme.example
                      name: Acme Team
                  sources:
                    - https://s.example
                """);
        Files.setLastModifiedTime(file(), FileTime.fromMillis(0));
        index(flags).ok().says("is current");
        index("r.example/ruleset/demo --check").ok();
        assertThat(Files.getLastModifiedTime(file()).toMillis()).isZero();
    }

    @Test
    void checkShowsADiffAndWritesNothing() {
        String stale = Samples.entry("demo-rules", "rulesfile", "r.example/old");
        Samples.write(file(), stale);
        assertThat(index("r.example/ruleset/demo --check").exits(1).out())
                .contains("-  repository: old\n+  repository: ruleset/demo");
        assertThat(file()).hasContent(stale);
    }

    @Test
    void removesAnEntryThroughALinkAndKeepsTheMode() throws IOException {
        Path real = Samples.write(
                folder.resolve("real.yaml"),
                Samples.entry("a", "asset", "r.example/a") + Samples.entry("b", "asset", "r.example/b"));
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-rw----"));
        Files.createSymbolicLink(file(), real);
        index("--remove a").ok();
        assertThat(real).hasContent(Samples.entry("b", "asset", "r.example/b"));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-rw----");
    }

    @Test
    void aDuplicateIsAnErrorAndATypoAWarningEachWithItsLine() {
        String entry = Samples.entry("a", "asset", "r.example/a");
        Samples.write(file(), entry + "  mastertainers: []\n");
        index("--check")
                .ok()
                .says("index.yaml:5: falcoctl ignores the unknown key 'mastertainers'", "Did you mean 'maintainers'?");
        Samples.write(file(), entry + entry);
        index("r.example/ruleset/demo").exits(1).says("index.yaml:5: duplicate name 'a', first on line 1");
        assertThat(file()).hasContent(entry + entry);
    }

    @Test
    void aCatalogueGivesWhatIsPublished() {
        Samples.write(folder.resolve("registry.yaml"), """
                plugins:
                  - {name: test, reserved: true}
                  - {name: demo, description: Demo, url: 'https://d.example', rules_url: 'https://d.example/rules', signature: {cosign: {key: k, ignore-tlog: true}}}
                """);
        index("--from registry.yaml --registry r.example").ok().says("left out demo: it has no latest tag");
        assertThat(Samples.text(file()))
                .startsWith("- name: demo-rules")
                .contains("ignore-tlog: true", "- https://d.example/rules", "- demo-rules");
        index("--from registry.yaml --registry r.example --offline").ok();
        assertThat(Index.read(file()).entries()).extracting(Entry::name).containsExactly("demo", "demo-rules");
    }

    @Test
    void theOfficialCatalogueGivesTheOfficialEntries() {
        Path corpus = Samples.shared("FPUB_CORPUS");
        index(
                        "--offline --registry ghcr.io/falcosecurity/plugins --from",
                        corpus.resolve("registry/plugins-registry.yaml"))
                .ok();
        Index official = Index.read(corpus.resolve("index/official/index.yaml"));
        for (String name : List.of("cloudtrail", "cloudtrail-rules", "json", "k8saudit")) {
            Entry ours = Index.read(file()).entry(name).orElseThrow();
            Entry theirs = official.entry(name).orElseThrow();
            assertThat(List.of(ours.address(), ours.signature(), Metadata.of(ours.node())))
                    .isEqualTo(List.of(theirs.address(), theirs.signature(), Metadata.of(theirs.node())));
        }
    }
}
