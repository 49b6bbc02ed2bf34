package dev.fpub.lang.eval;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Span;
import dev.fpub.support.Replays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes seeded conditions, outputs and events on the fields of the plugin {@code replay}. */
final class RandomRules {
    private static final List<String> TEXTS = List.of(
            "",
            "a",
            "A",
            "bash",
            "Bash",
            "/",
            "/etc",
            "/etc/",
            "/etc/ssh/sshd_config",
            "/etc//ssh",
            "/home/a/.ssh/id",
            "etc",
            "é",
            "É",
            "x*y",
            "c:\\d",
            "a b",
            "[a]",
            "a\nb",
            "YmFzaA==",
            "YmFzaA",
            "YmFzaA=",
            "YQBi",
            "YQ==",
            "YR==",
            "/w==",
            "=",
            "<NA>",
            "-a",
            "-bc",
            "-c",
            "--",
            "--all",
            "abc:",
            "a.b");
    private static final List<String> PATTERNS = List.of(
            "*",
            "?",
            "??",
            "b*",
            "B?SH",
            "/etc/*",
            "/*/ssh",
            "*/.ssh/*",
            "[a-c]*",
            "[!a-c]*",
            "[^/]*",
            "[[:upper:]]*",
            "[]a]",
            "[a",
            "x\\*y",
            "c:\\\\d",
            "*\\",
            "[a-]",
            "[A-a]",
            "*é",
            "\\[a]");
    private static final List<String> REGEXES = List.of(
            "",
            ".",
            "..",
            ".*",
            "b.sh",
            "[a-z]+",
            "[[:upper:]].*",
            "^/etc.*$",
            "a|bash",
            "(/[a-z]+)+",
            "a.b",
            "a$\n^b",
            "[^a]*",
            "a+*",
            "ba{1,2}sh",
            "é",
            "x\\*y",
            "(a|b)?[.].");
    private static final List<String> NUMBERS = List.of(
            "0", "1", "2", "4", "10", "2147483648", "4294967297", "9223372036854775808", "18446744073709551615");
    private static final List<String> ADDRESSES = List.of(
            "10.1.2.3",
            "10.200.0.1",
            "127.0.0.1",
            "192.168.1.7",
            "2001:db8::1",
            "::1",
            "fe80::1:0:0:2",
            "2001:db8:0:1:1:1:1:1");
    private static final List<String> NETWORKS = List.of(
            "10.0.0.0/8",
            "10.1.2.3/32",
            "10.128.0.1/9",
            "0.0.0.0/0",
            "2001:db8::/32",
            "2001:db8::/63",
            "::1/128",
            "fe80::/10");

    private final Random random;

    RandomRules(long seed) {
        this.random = new Random(seed);
    }

    String condition(int depth) {
        return switch (depth == 0 ? 9 : random.nextInt(9)) {
            case 0 -> "not " + condition(depth - 1);
            case 1 -> "(" + condition(depth - 1) + " and " + condition(depth - 1) + ")";
            case 2 -> condition(depth - 1) + " or " + condition(depth - 1);
            default -> comparison();
        };
    }

    String output() {
        return "o %" + any("", "", "3", "12")
                + any(
                        text(1),
                        list(),
                        "replay.number",
                        "replay.flag",
                        "replay.address",
                        "replay.addresses",
                        "replay.network",
                        "replay.numbers",
                        "replay.elapsed",
                        "len(replay.list)")
                + " .";
    }

    /** Each value is a list of texts, with one member unless the field is a list. */
    Map<String, List<String>> event() {
        Map<String, List<String>> fields = new TreeMap<>();
        for (Json field : Replays.FIELDS) {
            List<String> pool =
                    switch (field.get("type").text()) {
                        case "string" -> TEXTS;
                        case "bool" -> List.of("true", "false");
                        case "ipaddr", "ipnet" -> ADDRESSES;
                        default -> NUMBERS;
                    };
            if (random.nextInt(6) > 0) {
                fields.put(
                        field.get("name").text() + (field.get("arg").isPresent() ? "[a]" : ""),
                        Stream.generate(() -> any(pool))
                                .limit(field.get("isList").isTrue() ? 1 + random.nextInt(3) : 1)
                                .toList());
            }
        }
        return fields;
    }

    private String comparison() {
        return switch (random.nextInt(16)) {
            case 0 ->
                any("replay.number", "replay.elapsed", "replay.moment", "len(" + text(1) + ")", "len(" + list() + ")")
                        + " "
                        + any(
                                any("<", "<=", ">", ">=", "=", "!=") + " "
                                        + any(any(NUMBERS), "-1", "val(replay.number)", "len(replay.other)"),
                                "in " + group(NUMBERS),
                                modified("=", NUMBERS),
                                modified("!=", NUMBERS));
            case 1 ->
                "replay.address "
                        + any(
                                any("= ", "!= ") + quoted(any(ADDRESSES)),
                                "in " + group(ADDRESSES),
                                modified("!=", ADDRESSES));
            case 2 ->
                "replay.network "
                        + any(
                                any("= ", "!= ") + quoted(any(NETWORKS)),
                                any("in ", "intersects ") + group(NETWORKS),
                                modified(any("=", "!="), NETWORKS));
            case 3 ->
                any(
                        "replay.numbers " + any("in ", "intersects ") + group(NUMBERS),
                        "replay.addresses " + any("in ", "intersects ") + group(ADDRESSES),
                        "replay.flag " + any("= true", "!= true", "in (false)"));
            case 4, 5 -> list() + any(" in ", " intersects ") + (random.nextInt(4) == 0 ? field(list()) : group(TEXTS));
            case 6 -> any(text(2), list()) + " exists";
            case 7, 8 -> text(2) + " " + withModifierOrNot(any("glob", "iglob"), PATTERNS);
            case 9 -> text(2) + " " + withModifierOrNot("regex", REGEXES);
            case 10 -> text(2) + " pmatch " + any(group(TEXTS), "(" + quoted(any(PATTERNS)) + ")");
            case 11 -> text(2) + any(" in ", " intersects ") + group(TEXTS);
            case 12 ->
                text(1) + " "
                        + any("=", "!=", "<", ">=", "contains", "icontains", "startswith", "endswith", "glob", "in")
                        + " " + field(text(1));
            default ->
                text(2) + " "
                        + withModifierOrNot(
                                any("=", "==", "!=", "contains", "icontains", "startswith", "endswith"), TEXTS);
        };
    }

    private String text(int depth) {
        return switch (depth == 0 ? 11 : random.nextInt(12)) {
            case 0, 1, 2, 3 -> any("tolower", "toupper", "basename", "b64") + "(" + text(depth - 1) + ")";
            case 4 ->
                any(
                        "concat(" + text(depth - 1) + ", \"-\", " + text(0) + ")",
                        "join(\",\", " + list() + ")",
                        "join(\"\", (" + text(0) + ", " + text(depth - 1) + "))",
                        "getopt(replay.list, \"abc:\")[" + any("a", "c") + "]");
            default -> any("replay.text", "replay.other", "replay.keyed[a]");
        };
    }

    private String list() {
        return any(
                "replay.list",
                "replay.list",
                "replay.list",
                "tolower(replay.list)",
                "b64(replay.list)",
                "getopt(replay.list, \"abc:\")");
    }

    private static String field(String operand) {
        return operand.endsWith(")") || operand.startsWith("getopt") ? operand : "val(" + operand + ")";
    }

    private String withModifierOrNot(String operator, List<String> pool) {
        return random.nextInt(4) == 0 ? modified(operator, pool) : operator + " " + quoted(any(pool));
    }

    private String modified(String operator, List<String> pool) {
        return operator + " " + any(Operator.MODIFIERS) + " " + group(pool);
    }

    private String group(List<String> pool) {
        return Stream.generate(() -> quoted(any(pool))).limit(random.nextInt(6)).collect(joining(", ", "(", ")"));
    }

    private static String quoted(String text) {
        return new Operand.Value(text, Operand.Writing.QUOTED, new Span(0, 0)).toString();
    }

    private String any(String... choices) {
        return any(List.of(choices));
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
