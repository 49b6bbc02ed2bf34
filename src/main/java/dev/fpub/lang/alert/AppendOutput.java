package dev.fpub.lang.alert;

import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.FieldGroups;
import java.util.Collection;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The setting that has Falco print more fields in a rule's alerts. */
public final class AppendOutput {
    private static final int GENERATIONS = 9;

    private AppendOutput() {}

    /** One line of falco.yaml. A list in Helm's values replaces the chart's, so it repeats the chart's entry. */
    public static String printing(String rule, Collection<String> fields) {
        return "append_output: [{suggested_output: true}, {match: {rule: " + YamlText.flow(rule) + "}, extra_fields: "
                + YamlText.flow(fields.stream()
                        .flatMap(AppendOutput::printable)
                        .distinct()
                        .toList()) + "}]";
    }

    /** A network, both ends of a connection and all ancestors are not printed as they are compared. */
    private static Stream<String> printable(String field) {
        String address = field.replaceFirst("^(fd\\.[cslr]?)net$", "$1ip").replaceFirst("^fd\\.proto$", "fd.port");
        if (FieldGroups.ANCESTORS.containsKey(field)) {
            return IntStream.rangeClosed(1, GENERATIONS).mapToObj(index -> field + "[" + index + "]");
        }
        return FieldGroups.BOTH_ENDS.contains(field)
                ? Stream.of("fd.c", "fd.s").map(end -> end + address.substring("fd.".length()))
                : Stream.of(address);
    }
}
