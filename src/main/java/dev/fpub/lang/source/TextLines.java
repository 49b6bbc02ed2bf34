package dev.fpub.lang.source;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A file's text, with the means to go between offsets and lines. Lines count from one. */
public record TextLines(String text, List<Integer> starts) {
    public static TextLines of(String text) {
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))) {
                starts.add(at + 1);
            }
        }
        return new TextLines(text, starts);
    }

    int startOf(int line) {
        return line > starts.size() ? text.length() : starts.get(line - 1);
    }

    /** {@code column} counts code points from zero, as the YAML parser does. */
    int offsetOf(int line, int column) {
        int at = startOf(line);
        for (int passed = 0; passed < column && at < text.length(); passed++) {
            at += Character.charCount(text.codePointAt(at));
        }
        return at;
    }

    int lineAt(int offset) {
        int found = Collections.binarySearch(starts, offset);
        return found >= 0 ? found + 1 : -found - 1;
    }

    String line(int line) {
        return text.substring(startOf(line), startOf(line + 1)).stripTrailing();
    }
}
