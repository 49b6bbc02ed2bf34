package dev.fpub.command.tune;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.TextFile;
import dev.fpub.lang.rules.EditedFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Lines to put into a file, all of whose other text stays as it is.
 *
 * @param after the line that they follow, or 0 for the start
 * @param opens whether that line ends in an empty {@code {}}, which must go for the lines to be its content
 */
record Insertion(Path path, int after, List<String> lines, boolean opens) {
    private static final Pattern LINE_END = Pattern.compile("(?<=\n)");

    EditedFile applied() {
        TextFile file = TextFile.toRewrite(path.toString(), Content.of(path).readDocument());
        String ending = file.saved().contains("\r\n") ? "\r\n" : "\n";
        List<String> all = new ArrayList<>(List.of(LINE_END.split(file.saved())));
        int at = Math.min(after, all.size());
        if (at > 0) {
            String last = opens ? all.get(at - 1).replaceFirst(":\\s*(\\{\\s*}|null|~)", ":") : all.get(at - 1);
            all.set(at - 1, last.isEmpty() || last.endsWith("\n") ? last : last + ending);
        }
        all.addAll(at, lines.stream().map(line -> line + ending).toList());
        return new EditedFile(path, Content.of((file.mark() + String.join("", all)).getBytes(file.charset())));
    }
}
