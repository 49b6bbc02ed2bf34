package dev.fpub.lang.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.support.Loads;
import java.util.List;

/** Ways in which a rules file can be saved, with what the real Falco says to each. {@link AgainstFalcoIT} asks it. */
final class SavedForms {
    private static final String RULE =
            "- rule: R\n  desc: d\n  condition: evt.type = open\n  output: o\n  priority: INFO\n";

    /** Each character of {@code text} is one byte. */
    record Form(String name, String text, boolean loads) {
        byte[] bytes() {
            return text.getBytes(ISO_8859_1);
        }

        LoadedRules load() {
            return Loads.ALONE
                    .holding(RulesFiles.read(List.of(new PackedFile("a.yaml", "a.yaml", Content.of(bytes())))))
                    .load();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private SavedForms() {}

    static List<Form> all() {
        return List.of(
                new Form("CR LF", RULE.replace("\n", "\r\n"), true),
                new Form("CR alone", RULE.replace("\n", "\r"), false),
                new Form("CR CR LF", RULE.replace("\n", "\r\r\n"), false),
                new Form("a surrogate pair", desc("\"\\ud83d\\ude00\""), false),
                new Form("an escape of eight digits", desc("\"\\U0001F600 \\\\ud83d\""), true),
                new Form(
                        "an alias across documents",
                        "- list: a\n  items: &x [a]\n---\n- list: b\n  items: *x\n",
                        false),
                new Form("the name of fpub's stand-in", condition("evt.type = open and fpub_unseen_condition"), false),
                new Form("Windows-1252 in a comment", "# it\u0092s\n" + RULE, true),
                new Form("Latin-1 in quotes", condition("evt.type = open and fd.name = \"/données\""), true),
                new Form("Latin-1 in a bare value", condition("evt.type = open and fd.name = /données"), false),
                new Form("a control character", desc("a\u0007b"), true),
                new Form(
                        "a tab after a second line's spaces",
                        condition("evt.type = open\n   \tand proc.name = a"),
                        true),
                new Form("a tab after too few spaces", condition("evt.type = open\n  \tand proc.name = a"), false),
                new Form(
                        "a tab that starts a block",
                        condition(">\n    \tevt.type = open\n    and proc.name = a"),
                        true),
                new Form(
                        "a tab that indents a block",
                        condition(">\n    evt.type = open\n  \tand proc.name = a"),
                        false),
                new Form("a tab on a line after a value", RULE + "\t\n", false),
                new Form("a tab on a line after a block", condition(">\n    evt.type = open\n\t"), false),
                new Form("a tab on a line after quotes", desc("'d'\n\t"), true),
                new Form("a tab between a dash and text", "- list: a\n  items:\n    -\ta\n    - \tb\n", true),
                new Form("a tab between a dash and brackets", "-\t{list: a, items: [a,\n\tb]}\n", true),
                new Form("a tab between a dash and a key", "-\tlist: a\n  items: [a]\n", false),
                new Form("a tab before a key", "- list: 'a'\n \titems: [a]\n", false),
                new Form("a tab before a dash", "- list: a\n  items:\n  \t- a\n", false));
    }

    private static String desc(String text) {
        return RULE.replace("desc: d", "desc: " + text);
    }

    private static String condition(String text) {
        return RULE.replace("evt.type = open", text);
    }
}
