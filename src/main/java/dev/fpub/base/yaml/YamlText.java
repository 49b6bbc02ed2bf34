package dev.fpub.base.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import java.io.StringWriter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLWriteFeature;
import tools.jackson.dataformat.yaml.util.StringQuotingChecker;

/** Writes maps, lists and text as YAML lines that every YAML 1.1 and 1.2 reader takes for the same data. */
public final class YamlText {
    private static final int LONGEST_KEY = 1024;
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z_/][\\w ./@+:,()'=~%&?<>-]*+");
    private static final Pattern PLAIN_COMMAND = Pattern.compile("\\.|(?:[A-Za-z_/]|\\.\\.?/)[\\p{Print}&&[^#]]*+");
    private static final Pattern WORD = Pattern.compile("[A-Za-z_/][\\w./@+-]*+");

    /** The brace of Helm's, Jinja's, Flux's and Terraform's marks. */
    private static final Pattern TEMPLATE_MARK = Pattern.compile("(?<=[$%])\\{|\\{(?=[{%#])");

    private static final Pattern NEVER_PLAIN = Pattern.compile("(?!)");
    private static final Set<String> KEYWORDS = Set.of("null", "true", "false", "yes", "no", "on", "off", "y", "n");

    /** The generator leaves these as they are, though some reverse the text around them, and some end a line in YAML 1.1. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\p{Zl}\\p{Zp}&&[\\x00-\\uFFFF]]");

    private static final YAMLFactory BLOCK = factory(FlowStyle.BLOCK);
    private static final YAMLFactory FLOW = factory(FlowStyle.FLOW);

    private YamlText() {}

    private static YAMLFactory factory(FlowStyle style) {
        return YAMLFactory.builder()
                .disable(YAMLWriteFeature.WRITE_DOC_START_MARKER)
                .dumperOptions(DumpSettings.builder()
                        .setDefaultFlowStyle(style)
                        .setSplitLines(false)
                        .setIndicatorIndent(2)
                        .setIndentWithIndicator(true)
                        .setMaxSimpleKeyLength(LONGEST_KEY)
                        .build())
                .stringQuotingChecker(new StringQuotingChecker.Default() {
                    @Override
                    public boolean needToQuoteName(String name) {
                        return style == FlowStyle.FLOW || !isPlain(name, PLAIN);
                    }
                })
                .build();
    }

    /** A key with its value, in block style and not indented. */
    public static List<String> field(String key, Object value) {
        return lines(BLOCK, PLAIN, Map.of(key, value));
    }

    /** A mapping that keeps its keys in the given order, and can take more. */
    @SafeVarargs
    public static Map<String, Object> mapping(Map.Entry<String, ?>... fields) {
        Map<String, Object> mapping = new LinkedHashMap<>();
        for (Map.Entry<String, ?> field : fields) {
            mapping.put(field.getKey(), field.getValue());
        }
        return mapping;
    }

    /** A list item, in block style and not indented. */
    public static List<String> item(Object value) {
        // The generator indents a list, even at the top.
        return lines(BLOCK, PLAIN, List.of(value)).stream()
                .map(line -> line.substring(2))
                .toList();
    }

    /** A value on one line, valid inside brackets too. */
    public static String flow(@Nullable Object value) {
        String inList =
                lines(FLOW, NEVER_PLAIN, Collections.singletonList(value)).get(0);
        return inList.substring(1, inList.length() - 1);
    }

    /** The same for people to read: a simple word has no quotes. No template engine finds one of its marks in the result. */
    public static String terse(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(YamlText::terse).collect(joining(", ", "[", "]"));
        }
        if (!(value instanceof String text)) {
            return flow(value);
        }
        if (isPlain(text, WORD)) {
            return text;
        }
        boolean hasMark = TEMPLATE_MARK.matcher(text).find();
        return !hasMark && text.contains("\"") && text.matches("[ -&(-~]*")
                ? "'" + text + "'"
                : TEMPLATE_MARK.matcher(flow(text)).replaceAll("\\\\x7b");
    }

    /** A command or a path as the value of a key. People edit those, so it has quotes in fewer cases than data has. */
    public static String scalar(String text) {
        return lines(BLOCK, PLAIN_COMMAND, List.of(text)).get(0).strip().substring("- ".length());
    }

    public static List<String> indent(List<String> lines, int spaces) {
        return lines.stream()
                .map(line -> line.isEmpty() ? line : " ".repeat(spaces) + line)
                .toList();
    }

    private static List<String> lines(YAMLFactory style, Pattern plain, Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = style.createGenerator(ObjectWriteContext.empty(), text)) {
            write(out, value, plain);
        }
        return INVISIBLE
                .matcher(text.toString())
                .replaceAll(found ->
                        Matcher.quoteReplacement(Escapes.escape(found.group().charAt(0))))
                .lines()
                .toList();
    }

    private static void write(JsonGenerator out, @Nullable Object value, Pattern plain) {
        if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            map.forEach((key, member) -> write(out.writeName(key.toString()), member, plain));
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            list.forEach(member -> write(out, member, plain));
            out.writeEndArray();
        } else if (value == null || value == Yaml.Null.VALUE) {
            out.writeNull();
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof Number || (value instanceof String text && isPlain(text, plain))) {
            // This writes any text without quotes. MINIMIZE_QUOTES would too, but it turns several lines into a block.
            out.writeNumber(value.toString());
        } else {
            // Half of a surrogate pair would take the next character with it; encoding replaces it.
            out.writeString(new String(value.toString().getBytes(UTF_8), UTF_8));
        }
    }

    /** Whether no reader could take the text, without quotes, for anything else. */
    private static boolean isPlain(String text, Pattern plain) {
        return plain.matcher(text).matches()
                && !text.contains(": ")
                && !text.endsWith(":")
                && !text.endsWith(" ")
                && !KEYWORDS.contains(text.toLowerCase(Locale.ROOT));
    }
}
