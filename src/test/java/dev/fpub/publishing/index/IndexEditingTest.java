package dev.fpub.publishing.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Repository;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexEditingTest {
    private static final String A = Samples.entry("a", "plugin", "r.example/a");
    private static final String M = Samples.entry("m", "asset", "r.example/m");
    private static final String Z = Samples.entry("z", "plugin", "r.example/z");

    private static EntryEdit edit(String name, ArtifactType type, String description) {
        return EntryEdit.of(
                name,
                type,
                Repository.parse("r.example/" + name),
                new Metadata(description, "", List.of(), "", List.of(), List.of()),
                Metadata.NONE);
    }

    private static String edited(String text, EntryEdit... edits) {
        return new String(
                Index.parse("index.yaml", text.getBytes(UTF_8)).edited(IndexChange.of(List.of(edits))), UTF_8);
    }

    @Test
    void commentsMoveWithTheirEntries() {
        String text = "# header\n\n# about z\n" + Z + "  # inside z\n\n# about a\n" + A + "# footer\n";
        assertThat(edited(text, edit("m", ArtifactType.ASSET, "")))
                .isEqualTo("# header\n\n# about a\n" + A + "\n" + M + "\n# about z\n" + Z + "  # inside z\n# footer\n");
    }

    @Test
    void onlyTheChangedFieldIsRewritten() {
        String rest = "  x-team:   'blue'  # ours\n  signature: {cosign: {key: k}}\n";
        assertThat(edited(A + "  description: >\n    old\n    text\n" + rest, edit("a", ArtifactType.PLUGIN, "new")))
                .isEqualTo(A + "  description: new\n" + rest);
        assertThat(edited(A + "  description: old # why\n" + rest, edit("a", ArtifactType.PLUGIN, "new")))
                .isEqualTo(A + "  description: new # why\n" + rest);
    }

    @Test
    void aFileIsSavedAsItWas() {
        UnaryOperator<String> windows = text -> "\uFEFF---\r\n" + text.indent(2).replace("\n", "\r\n");
        assertThat(edited(windows.apply(A + Z), edit("m", ArtifactType.ASSET, "")))
                .isEqualTo(windows.apply(A + M + Z));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "[]\n", "---\n", "null\n", "--- []\n"})
    void everyFormOfEmptyTakesAnEntry(String empty) {
        assertThat(edited(empty, edit("m", ArtifactType.ASSET, "")).strip()).isEqualTo(M.strip());
    }

    @Test
    void documentsAreJoinedAndBracketsUnfolded() {
        assertThat(edited("---\n" + Z + "...\n---\n" + A)).isEqualTo("---\n" + A + Z);
        assertThat(edited(
                        "[{\"name\": \"a\", \"type\": \"plugin\", \"registry\": \"r.example\", \"repository\": \"a\"}] # json\n",
                        edit("m", ArtifactType.ASSET, "")))
                .isEqualTo("# json\n" + A + M);
    }

    @Test
    void anchorsSurviveUnlessAnEditWouldBreakThem() {
        String shared = A + "  description: &text same\n" + Z + "  description: *text\n";
        assertThat(edited(shared, edit("m", ArtifactType.ASSET, ""))).contains("&text same", "*text");
        assertThat(edited(shared, edit("a", ArtifactType.PLUGIN, "other")))
                .isEqualTo(A + "  description: other\n" + Z + "  description: \"same\"\n");

        String merged = edited(
                "- &base\n  name: z\n  type: plugin\n  registry: r.example\n  repository: z\n- <<: *base\n  name: a\n");
        assertThat(Index.parse("", merged.getBytes(UTF_8)).entries())
                .extracting(entry -> entry.name() + " " + entry.address())
                .containsExactly("a r.example/z", "z r.example/z");
    }

    @Test
    void anyTextComesBackAsItWent() {
        List<String> pieces = List.of(
                "a", " ", ": ", "#", "\n", "\t", "\"", "'", "\\", "- ", "*", "&", "null", "yes", "1.10", "é", "😀",
                "\u001b", "\u0085", "\u2028", "{", "]", ",", "%", "@", "~", "\r");
        Random random = new Random(7);
        for (int round = 0; round < 1500; round++) {
            String text = random.ints(1 + random.nextInt(5), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            Index index = Index.parse(
                    "", edited(Z, edit("a", ArtifactType.PLUGIN, text)).getBytes(UTF_8));
            assertThat(index.entries().get(0).node().get("description").text()).isEqualTo(text);
        }
    }

    @Test
    void everyIndexOfTheCorpusGoesThroughWithNothingLost() {
        for (Path file : Samples.corpus("index")) {
            String original = Samples.text(file);
            String extended = edited(original, edit("m", ArtifactType.ASSET, ""));
            assertThat(extended.replace(M, "").strip()).as(file.toString()).isEqualTo(original.strip());
            assertThat(extended).contains(M);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"|", ">", "|+", ">2 # note", "|-"})
    void aBlockScalarOnTheLastLineKeepsItsValue(String header) {
        Index index = Index.parse(
                "index.yaml",
                (Samples.entry("a", "asset", "r.example/a") + "  description: " + header + "\n    one\n    two")
                        .getBytes(UTF_8));
        EntryEdit added =
                EntryEdit.of("b", ArtifactType.ASSET, Repository.parse("r.example/b"), Metadata.NONE, Metadata.NONE);

        assertThat(Index.parse("index.yaml", index.edited(IndexChange.of(List.of(added))))
                        .entries()
                        .get(0)
                        .data())
                .isEqualTo(index.entries().get(0).data());
    }
}
