package dev.fpub.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * A text file as an editor saved it. {@code text} has plain line feeds and no byte-order mark; the other components
 * let an edit be saved the way the file was.
 */
public record TextFile(String text, Charset charset, boolean byteOrderMark, String newline) {
    private static final String MARK = "\uFEFF";

    public static TextFile decode(byte[] bytes) {
        Charset charset = startsWith(bytes, 0xff, 0xfe) ? UTF_16LE : startsWith(bytes, 0xfe, 0xff) ? UTF_16BE : UTF_8;
        String text = new String(bytes, charset);
        if (charset.equals(UTF_8) && text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
            // Latin-1 maps every byte to a character, so a file in any legacy encoding survives an edit.
            charset = ISO_8859_1;
            text = new String(bytes, charset);
        }
        boolean marked = text.startsWith(MARK);
        String newline = text.contains("\r\n") ? "\r\n" : "\n";
        String plain = text.substring(marked ? 1 : 0).replace("\r\n", "\n").replace('\r', '\n');
        return new TextFile(plain, charset, marked, newline);
    }

    public byte[] encode(String edited) {
        return ((byteOrderMark ? MARK : "") + edited.replace("\n", newline)).getBytes(charset);
    }

    private static boolean startsWith(byte[] bytes, int first, int second) {
        return bytes.length >= 2 && (bytes[0] & 0xff) == first && (bytes[1] & 0xff) == second;
    }
}
