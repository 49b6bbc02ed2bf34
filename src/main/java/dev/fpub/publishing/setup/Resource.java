package dev.fpub.publishing.setup;

import dev.fpub.lang.source.WrappedRules;
import dev.fpub.lang.source.Wrapper;
import java.util.List;
import java.util.stream.Stream;

/** A Kubernetes resource, read as the API server reads it. */
record Resource(Setting body, SourceTree.Source source) {
    static List<Resource> in(SourceTree.Source source) {
        return source.file().yaml().documents().stream()
                .flatMap(document -> document.get("kind").text().equals("List")
                        ? document.get("items").items().stream()
                        : Stream.of(document))
                .filter(document -> !document.get("kind").text().isEmpty())
                .map(document -> new Resource(Setting.of(source.file(), document.keepingLast()), source))
                .toList();
    }

    String kind() {
        return body.get("kind").text();
    }

    boolean is(String... kinds) {
        return List.of(kinds).contains(kind());
    }

    String name() {
        return body.get("metadata.name").text();
    }

    Setting spec() {
        return body.get("spec");
    }

    /** The rules files that it holds as its own data. */
    List<WrappedRules> rules() {
        return Wrapper.of(source.file(), body.node().orElseThrow().yaml()).stream()
                .flatMap(wrapper -> WrappedRules.of(wrapper).stream())
                .toList();
    }
}
