package dev.fpub.lang.source;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Several rules files as one file of one YAML document, with their comments, and where each of its lines is from. */
public record JoinedRules(PackedFile file, List<Location> lineOrigins) {

    /** The name of an artifact's joined file. It does not follow the files, so it stays when they change. */
    public static String nameFor(String artifact) {
        return artifact.replaceAll("[^A-Za-z0-9]+", "_") + ".yaml";
    }

    /** Throws unless the result reads as the same items. Parts that are not rules are left to their findings. */
    public static JoinedRules of(String name, List<RulesFile> parts, List<String> partNames) {
        List<BlockList.Line> lines = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            parts.get(i).decoded().rewritable(parts.get(i).yaml().name());
            // A comment at the margin also ends a block scalar that the part before ends in.
            lines.add(new BlockList.Line(
                    "# From " + Escapes.line(partNames.get(i)),
                    Location.of(parts.get(i).yaml().name())));
            lines.addAll(BlockList.of(parts.get(i)));
        }
        String text = lines.stream().map(line -> line.text() + "\n").collect(joining());
        String origin = parts.get(0).yaml().name();
        JoinedRules joined = new JoinedRules(
                new PackedFile(name, origin, Content.of(text)),
                lines.stream().map(BlockList.Line::origin).toList());

        if (parts.stream().allMatch(JoinedRules::isList)) {
            joined.refuseOtherMeaning(parts);
        }
        return joined;
    }

    private static boolean isList(RulesFile part) {
        return part.syntaxError().isEmpty()
                && part.yaml().documents().stream().allMatch(Yaml.Sequence.class::isInstance);
    }

    private void refuseOtherMeaning(List<RulesFile> parts) {
        RulesFile whole = parsed();
        whole.syntaxError().ifPresent(syntaxError -> {
            throw refusal(origin(syntaxError.location().line()), syntaxError.message());
        });
        Iterator<Yaml> items = whole.yaml().items().iterator();
        for (RulesFile part : parts) {
            for (Yaml item : part.yaml().items()) {
                if (!items.hasNext() || !items.next().data().equals(item.data())) {
                    throw refusal(part.yaml().location(item.line()), "this item would read differently");
                }
            }
        }
    }

    private static Failure refusal(Location location, String reason) {
        return new Failure(
                Failure.Kind.REFUSED,
                location,
                "the rules cannot be joined: " + reason,
                "Write the file as a plain list, with each item's '- ' at the margin, or do without join.");
    }

    /** The joined file under its own name, as Falco gets it. */
    public RulesFile parsed() {
        return RulesFile.parse(new PackedFile(file.name(), file.name(), file.content()));
    }

    /** Where a line of the joined file is from. Lines count from one. */
    public Location origin(int line) {
        return lineOrigins.get(Math.max(0, Math.min(line, lineOrigins.size()) - 1));
    }
}
