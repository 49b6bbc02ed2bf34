package dev.fpub.lang.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.syntax.Cursor;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A parsed rules file. One that is not YAML has no documents, and a finding that says why.
 *
 * @param embedding where its text stands, if that is inside another file. Its lines are then not those that a user sees
 */
public record RulesFile(
        String installedName,
        Content content,
        TextFile decoded,
        YamlFile yaml,
        Optional<Finding> syntaxError,
        Optional<Embedding> embedding) {
    /** The marks of Helm's, Jinja's and Terraform's templates. */
    private static final Pattern TEMPLATE = Pattern.compile("\\{\\{.*}}|\\{%.*%}|(?m:^\\s*[$%]\\{.*})");

    /** Falco reads control characters as any others. The parser refuses them, so it is given a sign in their place. */
    private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0B\\x0C\\x0E-\\x1F\\x7F-\\x84\\x86-\\x9F]");

    public static RulesFile parse(PackedFile file) {
        TextFile decoded = TextFile.decode(new byte[0]);
        try {
            decoded = YamlFile.decode(file.origin(), file.content().readDocument(), Failure.Kind.REFUSED);
            String text = CONTROL.matcher(decoded.text()).replaceAll("\uFFFC");
            YamlFile yaml = YamlFile.parse(
                    file.origin(),
                    decoded.undecodableLine().isPresent() ? text.replace('\uFFFD', Cursor.UNDECODABLE) : text,
                    Failure.Kind.REFUSED);
            return new RulesFile(file.name(), file.content(), decoded, yaml, Optional.empty(), Optional.empty());
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.REFUSED) {
                throw failure;
            }
            return new RulesFile(
                    file.name(),
                    file.content(),
                    TextFile.decode(new byte[0]),
                    new YamlFile(file.origin(), List.of(), List.of(), Map.of()),
                    Optional.of(namingTemplate(
                            failure.asFinding(FindingId.RULES_INVALID_YAML, Location.of(file.origin())),
                            decoded.text())),
                    Optional.empty());
        }
    }

    /** The parser stumbles over a template's mark on its line, or on the next one. */
    private static Finding namingTemplate(Finding error, String text) {
        int line = error.location().line();
        boolean isTemplate = error.message().startsWith("invalid YAML")
                && text.lines()
                        .limit(line)
                        .skip(Math.max(0, line - 2))
                        .anyMatch(near -> !near.strip().startsWith("#")
                                && TEMPLATE.matcher(near).find());
        return isTemplate
                ? error.retold(
                        error.id(),
                        "this is a template, which is not YAML until it is rendered",
                        "Give fpub what it renders, as in `helm template . --show-only FILE | fpub check -`.")
                : error;
    }

    /** The rules that are the text of a node of this file. */
    public RulesFile embedded(String name, Yaml.Scalar scalar, TextLines lines) {
        byte[] bytes = scalar.text().getBytes(UTF_8);
        RulesFile part = parse(new PackedFile(name, yaml.name(), Content.of(bytes)));
        TextFile inner = TextFile.decode(bytes);
        Embedding where = new Embedding(Node.of(this, Node.Origin.OWN).part(scalar), lines);
        RulesFile placed = new RulesFile(name, part.content, inner, part.yaml, Optional.empty(), Optional.of(where));
        Optional<Finding> error = part.syntaxError.map(found -> found.retold(
                found.id(),
                Pattern.compile("(?<= line )\\d+")
                        .matcher(found.message())
                        .replaceAll(line -> String.valueOf(
                                placed.location(Integer.parseInt(line.group())).line())),
                found.fix()));
        return new RulesFile(name, part.content, inner, part.yaml, error, Optional.of(where));
    }

    /** Where a user finds one of this file's lines. */
    public Location location(int line) {
        return embedding.isEmpty()
                ? yaml.location(line)
                : Node.of(this, Node.Origin.OWN)
                        .part(new Yaml.Empty(line))
                        .place()
                        .location(TextLines.of(text()));
    }

    public String text() {
        return decoded.text();
    }
}
