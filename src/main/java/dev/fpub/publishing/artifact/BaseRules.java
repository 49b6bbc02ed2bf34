package dev.fpub.publishing.artifact;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Rules that others are loaded after, and the exact release of them if that is known. */
public record BaseRules(RulesName stated, Optional<Pin> pin) {
    /** A JSON list of the pinned bases that a rulesfile was built on. */
    public static final String ANNOTATION = "dev.fpub.base";

    /** One release. The version is empty text if its config has none. */
    public record Pin(Repository repository, String version, Digest digest) {
        /** The tag 5 allows 5.1.0, and a tag such as latest allows any release. */
        public boolean isAllowedBy(String selector) {
            return Digest.parse(selector)
                    .map(digest::equals)
                    .orElseGet(() -> Version.tolerant(selector).isEmpty()
                            || version.isEmpty()
                            || (version.replaceFirst("^v", "") + ".")
                                    .startsWith(selector.replaceFirst("^v", "") + "."));
        }

        @Override
        public String toString() {
            return version.isEmpty() ? digest.toString() : version;
        }
    }

    /** What an artifact was built on, if it records that. */
    public static Optional<List<BaseRules>> of(Artifact artifact) {
        return Optional.ofNullable(artifact.root().annotations().get(ANNOTATION))
                .map(text -> Json.parse(text).filter(Json::isList).orElseThrow(BaseRules::damaged).items().stream()
                        .map(item -> read(key -> item.get(key).text()).orElseThrow(BaseRules::damaged))
                        .toList());
    }

    /** The annotations that record the pinned ones. */
    public static Map<String, String> annotations(List<BaseRules> bases) {
        List<Map<String, Object>> pinned = bases.stream()
                .filter(base -> base.pin.isPresent())
                .map(BaseRules::data)
                .toList();
        return pinned.isEmpty() ? Map.of() : Map.of(ANNOTATION, JsonObject.text(pinned));
    }

    /** Reads what {@link #data} gave. Empty if a part is missing or malformed. */
    public static Optional<BaseRules> read(UnaryOperator<String> values) {
        String name = values.apply("name");
        String tag = values.apply("tag");
        try {
            Repository repository = Repository.parse(values.apply("repository"));
            return Digest.parse(values.apply("digest"))
                    .filter(any -> (name.matches("[\\w-]+") || name.equals(repository.toString()))
                            && (Reference.isTag(tag) || Digest.parse(tag).isPresent()))
                    .map(digest -> new BaseRules(
                            new RulesName(name, tag),
                            Optional.of(new Pin(repository, values.apply("version"), digest))));
        } catch (Failure malformed) {
            return Optional.empty();
        }
    }

    /** Whether it is a path in the project, which is neither published nor pinned. */
    public boolean isFile() {
        return stated.selector().isEmpty();
    }

    public Map<String, Object> data() {
        Map<String, Object> data =
                YamlText.mapping(Map.entry("name", stated.name()), Map.entry("tag", stated.selector()));
        pin.ifPresent(known -> {
            data.put("repository", known.repository.toString());
            data.put("version", known.version);
            data.put("digest", known.digest.toString());
        });
        return data;
    }

    /** Such as "falco-rules 5.1.0", or "falco-rules:5" with no pin. */
    @Override
    public String toString() {
        return pin.map(known -> stated.name() + " " + known).orElseGet(stated::toString);
    }

    private static Failure damaged() {
        return Failure.damaged("the artifact's annotation " + ANNOTATION + " is malformed");
    }
}
