package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocsTest {
    @Test
    void theGeneratedPagesAreCurrent() {
        if ("rewrite".equals(System.getProperty("golden"))) {
            ReferencePages.all().forEach((name, text) -> Samples.write(Path.of("docs", name), text));
        }
        ReferencePages.all()
                .forEach((name, text) -> assertThat(Path.of("docs", name))
                        .as("run scripts/update-docs")
                        .hasContent(text));
    }

    @Test
    void everyRelativeLinkLeadsSomewhere() {
        for (Path page : Stream.concat(
                        Stream.of(Path.of("./README.md"), Path.of("./CONTRIBUTING.md")),
                        Samples.filesIn(Path.of("docs")).stream())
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
