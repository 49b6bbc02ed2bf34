package dev.fpub.publishing.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.registry.oci.Platform;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads what a plugin's getters return without running them. That works for one which only returns a literal, as those
 * of most C and Rust plugins do, and not for Go's.
 */
record ConstantGetters(ElfImage image, Map<String, Long> addresses) {
    private static final int LONGEST_FUNCTION = 32;
    private static final int LONGEST_ANSWER = 1 << 20;
    /** In hexadecimal: an optional landing pad and frame, {@code lea rax, [rip + N]}, and the return. */
    private static final Pattern AMD64 = Pattern.compile("(?:f30f1efa)?(?:554889e5)?488d05(\\p{XDigit}{8})(?:5d)?c3");

    private static final int ARM64_LANDING_PAD = 0xd503245f;
    private static final int ARM64_RETURN = 0xd65f03c0;

    /** The answers of the getters that are constant, by their names without {@code plugin_}. */
    static Map<String, String> read(Content content, Platform platform, Collection<String> getters) {
        Map<String, String> answers = new HashMap<>();
        try {
            ElfImage image = new ElfImage(content, ElfHeader.read(content).orElseThrow());
            ConstantGetters code = new ConstantGetters(image, DynamicSymbols.addresses(image));
            for (String getter : getters) {
                Optional.ofNullable(code.addresses.get(getter))
                        .flatMap(address -> platform.equals(Platform.LINUX_AMD64)
                                ? code.onAmd64(address)
                                : platform.toString().equals("linux/arm64") ? code.onArm64(address) : Optional.empty())
                        .flatMap(code::text)
                        .ifPresent(text -> answers.put(getter, text));
            }
        } catch (IndexOutOfBoundsException outsideTheFile) {
            // What a getter points to is then made when the plugin runs.
        }
        return answers;
    }

    private Optional<Long> onAmd64(long address) {
        Matcher code = AMD64.matcher(
                HexFormat.of().formatHex(image.mapped(address, LONGEST_FUNCTION).array()));
        return code.lookingAt()
                ? Optional.of(address + code.end(1) / 2 + Integer.reverseBytes(HexFormat.fromHexDigits(code.group(1))))
                : Optional.empty();
    }

    /** {@code adrp x0, PAGE}, {@code add x0, x0, OFFSET} and the return. */
    private Optional<Long> onArm64(long address) {
        long start =
                image.mapped(address, Integer.BYTES).getInt(0) == ARM64_LANDING_PAD ? address + Integer.BYTES : address;
        ByteBuffer code = image.mapped(start, LONGEST_FUNCTION);
        int adrp = code.getInt(0);
        int add = code.getInt(4);
        if ((adrp & 0x9f00001f) != 0x90000000 || (add & 0xffc003ff) != 0x91000000 || code.getInt(8) != ARM64_RETURN) {
            return Optional.empty();
        }
        int pages = ((adrp << 8) >> 13 << 2) | (adrp >> 29 & 3);
        return Optional.of((start & ~0xfffL) + ((long) pages << 12) + (add >> 10 & 0xfff));
    }

    private Optional<String> text(long address) {
        if (image.isWritable(address)) {
            return Optional.empty();
        }
        byte[] bytes = image.mapped(address, LONGEST_ANSWER).array();
        return IntStream.range(0, bytes.length)
                .filter(at -> bytes[at] == 0)
                .mapToObj(end -> new String(bytes, 0, end, UTF_8))
                .findFirst();
    }
}
