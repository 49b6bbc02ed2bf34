package dev.fpub.lang.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.lang.eval.WrittenEvent;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The alerts of one rule that have one actor and one target.
 *
 * @param fields their values, each as text, a number, a boolean, a list of text, {@link Yaml.Null} or {@link WrittenEvent#UNCLEAR}
 */
public record Group(String rule, Map<String, Object> fields) {
    /** Values come from alerts, so the id is too long for anyone to aim at another group's. */
    private static final int ID_BYTES = 6;

    public String id() {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256")
                    .digest(JsonObject.text(List.of(rule, new TreeMap<>(shown())))
                            .getBytes(UTF_8));
            return HexFormat.of().formatHex(hash, 0, ID_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The fields as people and programs are given them. One that is not clear is U+FFFD, as Falco shows what it cannot print. */
    public Map<String, Object> shown() {
        Map<String, Object> shown = new LinkedHashMap<>(fields);
        shown.replaceAll((name, value) -> WrittenEvent.UNCLEAR.equals(value) ? "\uFFFD" : value);
        return shown;
    }

    Group with(Map<String, Object> more) {
        Map<String, Object> all = new LinkedHashMap<>(fields);
        all.putAll(more);
        return new Group(rule, all);
    }
}
