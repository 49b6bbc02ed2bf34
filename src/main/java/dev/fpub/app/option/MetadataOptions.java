package dev.fpub.app.option;

import dev.fpub.publishing.index.Maintainer;
import dev.fpub.publishing.index.Metadata;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that say what an index entry is to say about its artifact. */
@Grouped(FlagGroup.ENTRY)
public final class MetadataOptions {
    @Option(names = "--description", paramLabel = "TEXT", description = "The entry's description.")
    private String description = "";

    @Option(names = "--home", paramLabel = "URL", description = "The entry's home page.")
    private String home = "";

    @Option(names = "--license", paramLabel = "SPDX", description = "The entry's licence.")
    private String license = "";

    @Option(names = "--keyword", paramLabel = "WORD", description = "A keyword of the entry.")
    private List<String> keywords = new ArrayList<>();

    @Option(names = "--maintainer", paramLabel = "'NAME <MAIL>'", description = "A maintainer of the entry.")
    private List<String> maintainers = new ArrayList<>();

    @Option(names = "--source", paramLabel = "URL", description = "Where the entry's source is.")
    private List<String> sources = new ArrayList<>();

    public Metadata metadata() {
        return new Metadata(
                description,
                home,
                keywords,
                license,
                maintainers.stream().map(Maintainer::parse).toList(),
                sources);
    }
}
