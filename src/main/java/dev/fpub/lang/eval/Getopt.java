package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** The transformer {@code getopt}, which reads short options up to the first word that is none. */
final class Getopt {
    private Getopt() {}

    /** Gives each option and then its value, or with {@code wanted} only that option's last value. */
    static FieldValue apply(List<String> words, String known, Optional<String> wanted) {
        List<Value> all = new ArrayList<>();
        FieldValue selected = FieldValue.NONE;
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("-") || word.equals("-") || word.equals("--")) {
                break;
            }
            for (int at = word.startsWith("--") ? word.length() : 1; at < word.length(); at++) {
                String option = word.substring(at, at + 1);
                if (option.equals(":") || !known.contains(option)) {
                    all.add(new Value.Text("?"));
                    continue;
                }
                List<String> found = List.of(option);
                if (known.contains(option + ":")) {
                    found = at + 1 < word.length()
                            ? List.of(option, word.substring(at + 1))
                            : rest.hasNext() ? List.of(option, rest.next()) : List.of("");
                    at = word.length();
                }
                found.forEach(text -> all.add(new Value.Text(text)));
                selected =
                        wanted.equals(Optional.of(option)) ? FieldValue.ofBytes(found.get(found.size() - 1)) : selected;
            }
        }
        return wanted.isPresent() ? selected : FieldValue.of(all);
    }
}
