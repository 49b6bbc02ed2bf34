package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.publishing.index.Maintainer;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.plugin.InitConfig;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A mapping of fpub.yaml, read strictly: an unknown key or a wrong shape is an error with its line. */
record Section(Yaml node, String file) {
    static Section of(Yaml node, String file, List<String> keys) {
        Section section = new Section(node, file);
        if (node instanceof Yaml.Mapping mapping) {
            mapping.repeatedField().ifPresent(field -> {
                throw Failure.usage(
                        new Location(file, field.line()), "the key '" + field.key() + "' is repeated", "Remove one.");
            });
        } else if (node.isPresent()) {
            throw Failure.usage(
                    section.location(),
                    "keys and values are expected here",
                    "Use the keys " + String.join(", ", keys) + ".");
        }
        node.fields().forEach((key, field) -> {
            if (!keys.contains(key)) {
                throw Failure.usage(
                        new Location(file, field.line()), "unknown key '" + key + "'", Spelling.hintOrList(key, keys));
            }
        });
        return section;
    }

    Location location() {
        return new Location(file, node.line());
    }

    Location location(String key) {
        return new Location(file, node.get(key).line());
    }

    boolean has(String key) {
        return node.fields().containsKey(key);
    }

    Section section(String key, List<String> keys) {
        return of(node.get(key), file, keys);
    }

    List<Section> sections(String key, List<String> keys) {
        if (node.get(key).isPresent() && !(node.get(key) instanceof Yaml.Sequence)) {
            throw Failure.usage(location(key), key + " must be a list", "Start each item with '- '.");
        }
        return node.get(key).items().stream().map(item -> of(item, file, keys)).toList();
    }

    Optional<String> text(String key) {
        return value(key, Function.identity());
    }

    <T> Optional<T> value(String key, Function<String, T> parse) {
        return Optional.of(node.get(key)).filter(Yaml::isPresent).map(value -> scalar(key, value, parse));
    }

    /** Parses each item of a list. A single value stands for a list of one. */
    <T> List<T> values(String key, Function<String, T> parse) {
        return node.get(key).oneOrMany().stream()
                .map(value -> scalar(key, value, parse))
                .toList();
    }

    /** A key that has no value is an empty configuration, and not an absent one. */
    Optional<InitConfig> initConfig() {
        String key = "init-config";
        return has(key) ? Optional.of(InitConfig.of(node.get(key), location(key))) : Optional.empty();
    }

    Optional<Boolean> flag(String key) {
        Yaml value = node.get(key);
        if (value.isPresent() && !value.isTrue() && !value.isFalse()) {
            throw Failure.usage(location(key), key + " is '" + value.text() + "'", "Write true or false.");
        }
        return Optional.of(value).filter(Yaml::isPresent).map(Yaml::isTrue);
    }

    Metadata metadata() {
        List<Maintainer> maintainers = node.get("maintainers").oneOrMany().stream()
                .map(item -> item instanceof Yaml.Mapping
                        ? of(item, file, List.of("name", "email")).maintainer()
                        : scalar("maintainers", item, Maintainer::parse))
                .toList();
        return new Metadata(
                text("description").orElse("").strip(),
                text("home").orElse(""),
                values("keywords", Function.identity()),
                text("license").orElse(""),
                maintainers,
                values("sources", Function.identity()));
    }

    private Maintainer maintainer() {
        return new Maintainer(text("name").orElse(""), text("email").orElse(""));
    }

    <T> T scalar(String key, Yaml value, Function<String, T> parse) {
        Location location = new Location(file, value.line());
        if (!(value instanceof Yaml.Scalar)) {
            throw Failure.usage(
                    location,
                    key + " takes text here, not a list or keys",
                    "Write NAME:VERSION and the like with no space after the colon, or in quotes.");
        }
        try {
            return parse.apply(value.text());
        } catch (Failure failure) {
            throw failure.at(location);
        }
    }
}
