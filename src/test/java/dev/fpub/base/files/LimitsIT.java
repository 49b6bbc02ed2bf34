package dev.fpub.base.files;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.support.Loads;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Past each limit, a refusal in a 128 MB heap; below them, large inputs work. bench/run times both. */
class LimitsIT {
    @TempDir
    Path folder;

    private Run inSmallHeap(Object... arguments) {
        return Shell.in(folder).with("FPUB_JAVA_OPTS", "-Xmx128m").run(Shell.LAUNCHER, Shell.words(arguments));
    }

    static Stream<String> hostileYaml() {
        return Stream.of(
                "larger than the limit",
                "line is longer",
                "nests deeper",
                "aliases expanded",
                "keys and values",
                "more aliases");
    }

    @ParameterizedTest
    @MethodSource("hostileYaml")
    void yaml(String refusal) {
        String text =
                switch (refusal) {
                    case "larger than the limit" -> "# padding\n".repeat(2_000_000);
                    case "line is longer" -> "- " + "x".repeat(2_000_000);
                    case "nests deeper" -> "[".repeat(100_000);
                    case "aliases expanded" ->
                        "- &a0 [x, x]\n"
                                + IntStream.range(1, 40)
                                        .mapToObj(i -> "- &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n")
                                        .collect(joining());
                    case "keys and values" -> "- abcdefghijklm\n".repeat(1_000_000);
                    default -> "- &a x\n" + "- *a\n".repeat(60_000);
                };
        assertThat(inSmallHeap("check", Samples.write(folder.resolve("rules.yaml"), text))
                        .exits(1)
                        .out())
                .contains(refusal);
    }

    @Test
    void conditions() {
        String macros = IntStream.range(0, 40)
                .mapToObj(i -> "- {macro: m" + (i + 1) + ", condition: m" + i + " or m" + i + "}\n")
                .collect(joining("", "- {macro: m0, condition: evt.type = open}\n", Loads.rule("m40")));
        String lists = IntStream.range(0, 40)
                .mapToObj(i -> "- {list: l" + i + ", items: [l" + (i + 1) + ", l" + (i + 1) + "]}\n")
                .collect(joining("", "", Loads.rule("proc.name in (l0)")));
        String brackets = Loads.rule("(".repeat(10_000) + "evt.type = open" + ")".repeat(10_000));

        for (String rules : List.of(macros, lists, brackets)) {
            assertThat(inSmallHeap("check --format json", Samples.write(folder.resolve("rules.yaml"), rules))
                            .exits(1)
                            .findings())
                    .contains("error rules-too-large");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {20_000, 45_000})
    void manyRulesLoadOrAreRefusedBeforeTheHeapRunsOut(int count) {
        String text = IntStream.range(0, count)
                .mapToObj(i -> Loads.rule(
                                "evt.type = open and proc.name = program_" + i, "Seen by %user.name in %proc.cmdline")
                        .replace("rule: Probe", "rule: Probe " + i))
                .collect(joining());
        Run run = inSmallHeap("check", Samples.write(folder.resolve("rules.yaml"), text));
        run.exits(count == 20_000 ? 0 : 1).says(count == 20_000 ? "loads on Falco" : "past the limit of Java's heap");
    }

    @Test
    void aComparisonWorksUpToItsLimit() {
        String rule = Loads.rule("evt.type = open and proc.name = a") + "  tags: [" + "word".repeat(40) + "]\n";
        for (int megabytes : List.of(4, 10)) {
            String text = IntStream.range(0, megabytes * 1_000_000 / (rule.length() + 5))
                    .mapToObj(i -> rule.replace("rule: Probe", "rule: Probe" + i))
                    .collect(joining());
            Run run = inSmallHeap(
                    "diff",
                    Samples.write(folder.resolve("a.yaml"), text),
                    Samples.write(folder.resolve("b.yaml"), text.replace("= a", "= b")));
            assertThat(run.exits(megabytes == 4 ? 0 : 1).err().contains("past the limit for a comparison"))
                    .isEqualTo(megabytes == 10);
        }
    }

    @Test
    void archives() throws IOException {
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(
                new GZIPOutputStream(Files.newOutputStream(folder.resolve("many.tar.gz"))))) {
            for (int i = 0; i <= Limits.ARCHIVE_ENTRIES; i++) {
                tar.putArchiveEntry(new TarArchiveEntry(i + ".yaml"));
                tar.closeArchiveEntry();
            }
        }
        Shell.in(folder)
                .script(
                        "truncate -s 5G huge; tar c huge | head -c 100000 | gzip > huge.tar.gz; truncate -s 40M r.yaml; tar czf bomb.tar.gz r.yaml")
                .ok();
        String push = "push localhost/a --version 1.0.0 --layout out --type";
        inSmallHeap(push, "asset many.tar.gz").exits(1).says("limit of 10000");
        inSmallHeap(push, "asset huge.tar.gz").exits(1).says("limit of 4096 MiB");
        inSmallHeap(push, "rulesfile bomb.tar.gz").exits(1).says("limit of 32 MiB");
    }

    @Test
    void registries() {
        try (Server registry = new Server(call -> Reply.of(200, " ".repeat(20 << 20)))) {
            String repository = registry.host() + "/a --plain-http";
            inSmallHeap("inspect", repository).exits(3).says("limit of 4 MiB");

            Descriptor config = new Descriptor("c", Digest.of(new byte[0]), 1L << 33);
            registry.answerWith(call -> new Reply(
                    200,
                    Map.of(),
                    Manifest.image(
                                    config,
                                    List.of(new Descriptor(ArtifactType.ASSET.layerMediaType(), config.digest(), 0)),
                                    Map.of())
                            .bytes()));
            inSmallHeap("inspect", repository).exits(3).says("limit of 1 MiB");

            registry.answerWith(call ->
                    ModelRegistry.listing(List.of("a")).with("Link", "<?last=" + UUID.randomUUID() + ">; rel=next"));
            inSmallHeap("tags", repository).exits(3).says(Limits.TAG_PAGES + " pages");
        }
    }

    @Test
    void twentyThousandTagsWork() {
        try (ModelRegistry registry = new ModelRegistry()) {
            List<String> tags = IntStream.range(0, 20_000)
                    .mapToObj(i -> "1." + i / 100 + "." + i % 100)
                    .toList();
            registry.when(call -> call.is("GET", "tags/list"), call -> {
                int from = Integer.parseInt("0" + call.parameter("from"));
                Reply page = ModelRegistry.listing(tags.subList(from, from + 50));
                return from + 50 == tags.size() ? page : page.with("Link", "<?from=" + (from + 50) + ">; rel=next");
            });
            inSmallHeap(Pushes.of(registry.host() + "/a", "1.7.100")).ok().says("held: 1.199.99");
            assertThat(registry.tagsOf("a")).containsExactly("1.7.100", "1.7");
        }
    }

    @Test
    void anIndexOfTenThousandEntriesWorks() {
        String rest =
                "  description: An entry of ordinary size\n  home: https://example.com/a\n  keywords:\n    - one\n    - two\n  license: MIT\n  maintainers:\n    - email: a@example.com\n      name: A\n  sources:\n    - https://example.com/a\n";
        String text = IntStream.range(10_000, 20_000)
                .mapToObj(i -> Samples.entry("n" + i, "asset", "r.example/n" + i) + rest)
                .collect(joining());
        Path index = Samples.write(folder.resolve("index.yaml"), text);
        inSmallHeap(Pushes.of("localhost/z", "1.0.0", "--layout out --index", index))
                .ok();
        assertThat(Samples.text(index).equals(text + Samples.entry("z", "rulesfile", "localhost/z")))
                .isTrue();
    }
}
