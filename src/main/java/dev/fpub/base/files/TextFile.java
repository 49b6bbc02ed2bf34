package dev.fpub.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/**
 * A text file as an editor saved it: in UTF-8, or in what its byte-order mark says.
 *
 * @param saved the text with the file's own line endings, and without its mark
 * @param undecodableLine the first line with a byte that is no text in the charset. Each such byte reads as U+FFFD.
 */
public record TextFile(String saved, Charset charset, String mark, OptionalInt undecodableLine) {
    private static final Pattern LONE_RETURN = Pattern.compile("\r(?!\n)");

    public static TextFile decode(byte[] bytes) {
        try (BOMInputStream in = marked(new ByteArrayInputStream(bytes))) {
            Charset charset = charsetOf(in);
            int start = in.hasBOM() ? in.getBOM().length() : 0;
            String saved = new String(bytes, start, bytes.length - start, charset);
            return new TextFile(
                    saved, charset, in.hasBOM() ? "\uFEFF" : "", undecodableLine(bytes, start, saved, charset));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Decodes a stream that may be too long to hold. */
    public static BufferedReader reader(InputStream stream) throws IOException {
        BOMInputStream in = marked(stream);
        return new BufferedReader(new InputStreamReader(in, charsetOf(in)), 1 << 16);
    }

    private static BOMInputStream marked(InputStream stream) throws IOException {
        return BOMInputStream.builder()
                .setInputStream(stream)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
    }

    private static Charset charsetOf(BOMInputStream in) throws IOException {
        return in.hasBOM() ? Charset.forName(in.getBOMCharsetName()) : UTF_8;
    }

    /** Decodes a file whose text will be written again. Throws if that would change one of its bytes. */
    public static TextFile toRewrite(String name, byte[] bytes) {
        return decode(bytes).rewritable(name);
    }

    public TextFile rewritable(String name) {
        undecodableLine.ifPresent(line -> {
            throw new Failure(
                    Failure.Kind.REFUSED,
                    new Location(name, line),
                    undecodable() + ", and fpub would change it by rewriting the file",
                    "Save the file as UTF-8.");
        });
        return this;
    }

    public String undecodable() {
        return "this line has a byte that is not " + charset;
    }

    /** The text with plain line feeds. */
    public String text() {
        return saved.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The first line that ends in a carriage return with no line feed after it. */
    public OptionalInt loneReturnLine() {
        Matcher found = LONE_RETURN.matcher(saved);
        return saved.indexOf('\r') >= 0 && found.find()
                ? OptionalInt.of(lastLineOf(saved.substring(0, found.start())))
                : OptionalInt.empty();
    }

    /** An edit of the text, saved the way that the file was. */
    public byte[] encode(String edited) {
        return (mark + edited.replace("\n", saved.contains("\r\n") ? "\r\n" : "\n")).getBytes(charset);
    }

    /** The file with more lines at its end. */
    public byte[] withLines(List<String> lines) {
        return encode(
                text() + (text().isEmpty() || text().endsWith("\n") ? "" : "\n") + String.join("\n", lines) + "\n");
    }

    private static OptionalInt undecodableLine(byte[] bytes, int start, String saved, Charset charset) {
        if (saved.indexOf('\uFFFD') < 0) {
            return OptionalInt.empty();
        }
        byte[] again = saved.getBytes(charset);
        int changed = Arrays.mismatch(bytes, start, bytes.length, again, 0, again.length);
        return changed < 0
                ? OptionalInt.empty()
                : OptionalInt.of(lastLineOf(new String(bytes, start, changed, charset)));
    }

    private static int lastLineOf(String text) {
        return (int) (text + ".").lines().count();
    }
}
