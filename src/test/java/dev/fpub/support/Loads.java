package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Loads rules that a test has as text. */
public final class Loads {
    /** A plugin with one field of each kind, and the source {@code probe}. */
    public static final PluginOffer PROBE = new PluginOffer(
            "probe",
            "1.2.0",
            "probe",
            Set.of(),
            Stream.of(
                            field("text", "string", Set.of(), Field.Form.BARE),
                            field("number", "uint64", Set.of(), Field.Form.BARE),
                            field("flag", "bool", Set.of(), Field.Form.BARE),
                            field("address", "ipaddr", Set.of(), Field.Form.BARE),
                            field("network", "ipnet", Set.of(), Field.Form.BARE),
                            field("elapsed", "reltime", Set.of(), Field.Form.BARE),
                            field("list", "string", Set.of(Field.Flag.LIST), Field.Form.BARE),
                            field("keyed", "string", Set.of(), Field.Form.KEY),
                            field("indexed", "string", Set.of(), Field.Form.BARE, Field.Form.INDEX))
                    .collect(Collectors.toMap(Field::name, field -> field)),
            Set.of());

    public static final Deployment ALONE = after(Base.NONE);
    public static final Deployment WITH_PROBE =
            ALONE.with(new Plugins(List.of(PROBE), Map.of("probe", Optional.empty()), List.of()));

    private Loads() {}

    /** The files are named 1.yaml, 2.yaml and so on. */
    public static RulesFiles rules(List<String> texts) {
        return RulesFiles.read(IntStream.range(0, texts.size())
                .mapToObj(i -> new PackedFile(
                        i + 1 + ".yaml",
                        i + 1 + ".yaml",
                        Content.of(texts.get(i).getBytes(UTF_8))))
                .toList());
    }

    public static LoadedRules load(Deployment deployment, String... texts) {
        return Task.start(() -> deployment.holding(rules(List.of(texts))).load())
                .join();
    }

    /** A deployment that has no rules yet. */
    public static Deployment after(Base base) {
        return Deployment.of(RulesFiles.of(List.of())).after(base);
    }

    /** A rule named Probe, whose condition starts on line 4. */
    public static String rule(String condition) {
        return rule(condition, "seen");
    }

    public static String rule(String condition, String output) {
        return "- rule: Probe\n  desc: A probe.\n  condition: |-\n" + condition.indent(4) + "  output: |-\n"
                + output.indent(4) + "  priority: NOTICE\n";
    }

    private static Field field(String name, String type, Set<Field.Flag> flags, Field.Form... forms) {
        return new Field(
                "probe." + name, FieldType.OF_PLUGINS.get(type), Set.of(forms), flags, Feature.MODELLED, "probe");
    }
}
