package dev.fpub.publishing.index;

import dev.fpub.base.problem.Secrets;
import dev.fpub.base.yaml.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The part of an index entry that describes the artifact. An empty field is one that is not known. */
public record Metadata(
        String description,
        String home,
        List<String> keywords,
        String license,
        List<Maintainer> maintainers,
        List<String> sources) {
    public static final Metadata NONE = new Metadata("", "", List.of(), "", List.of(), List.of());
    public static final List<String> KEYS = Entry.KEYS.subList(5, Entry.KEYS.size());

    public Metadata {
        home = Secrets.withoutLogin(home);
        sources = sources.stream().map(Secrets::withoutLogin).toList();
    }

    public static Metadata of(Yaml node) {
        return new Metadata(
                node.get("description").text().strip(),
                node.get("home").text(),
                node.get("keywords").texts(),
                node.get("license").text(),
                node.get("maintainers").items().stream()
                        .filter(Yaml::isPresent)
                        .map(each -> each instanceof Yaml.Mapping
                                ? new Maintainer(
                                        each.get("name").text(),
                                        each.get("email").text())
                                : Maintainer.parse(each.text()))
                        .toList(),
                node.get("sources").texts());
    }

    /** This metadata, with its empty fields taken from another. */
    public Metadata or(Metadata other) {
        return new Metadata(
                description.isEmpty() ? other.description : description,
                home.isEmpty() ? other.home : home,
                keywords.isEmpty() ? other.keywords : keywords,
                license.isEmpty() ? other.license : license,
                maintainers.isEmpty() ? other.maintainers : maintainers,
                sources.isEmpty() ? other.sources : sources);
    }

    /** The known fields, under the index's keys. */
    public Map<String, Object> data() {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("description", description);
        data.put("home", home);
        data.put("keywords", keywords);
        data.put("license", license);
        data.put("maintainers", maintainers.stream().map(Maintainer::data).toList());
        data.put("sources", sources);
        data.values().removeIf(EntryEdit::isGap);
        return data;
    }
}
