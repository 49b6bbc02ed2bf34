package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.files.Content;
import dev.fpub.files.Yaml;
import dev.fpub.files.YamlFile;
import dev.fpub.manual.ReferencePages;
import dev.fpub.problem.Failure;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocsTest {
    @Test
    void theGeneratedPagesAreCurrent() {
        ReferencePages.all()
                .forEach((name, text) -> assertThat(Path.of("docs", name))
                        .as("run scripts/update-docs")
                        .hasContent(text));
    }

    @Test
    void theActionsPageHasEveryInputAndOutput() {
        Yaml action = YamlFile.read("action.yml", Content.of(Path.of("action.yml")), Failure.Kind.USAGE)
                .mapping();
        Stream.of("inputs", "outputs")
                .flatMap(section -> action.get(section).fields().keySet().stream())
                .forEach(name -> assertThat(Samples.text(Path.of("docs/ci.md"))).contains("| `" + name + "` |"));
    }

    @Test
    void everyRelativeLinkLeadsSomewhere() {
        for (Path page : Stream.concat(Stream.of(Path.of("./README.md")), Samples.filesIn(Path.of("docs")).stream())
                .toList()) {
            Pattern.compile("]\\((?!http)([^)#]+)")
                    .matcher(Samples.text(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as(page.toString())
                            .exists());
        }
    }
}
