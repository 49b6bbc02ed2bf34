package dev.fpub.publishing.abi;

import com.sun.jna.NativeLibrary;
import dev.fpub.publishing.plugin.PluginInfo;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A request to call some of a plugin's getters, by their names without {@code plugin_}. */
@SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
public record Inquiry(String library, List<String> getters) {
    public void write(DataOutputStream out) throws IOException {
        out.writeByte(Wire.Request.INQUIRY.ordinal());
        Wire.writeText(out, library);
        Wire.writeText(out, String.join(" ", getters));
        out.flush();
    }

    static Inquiry read(DataInputStream in) throws IOException {
        return new Inquiry(
                Wire.readText(in),
                Stream.of(Wire.readText(in).split(" "))
                        .filter(name -> !name.isEmpty())
                        .toList());
    }

    /** Calls the getters. Each call gets the whole time limit. */
    Replies.Body answers(NativeLibrary plugin, Breadcrumb breadcrumb) {
        Map<String, String> answers = new HashMap<>();
        for (String getter : getters) {
            breadcrumb.enter(0, Call.GETTER);
            call(plugin.getFunction("plugin_" + getter), getter, answers);
            breadcrumb.leave();
        }
        return out -> {
            out.writeInt(answers.size());
            for (Map.Entry<String, String> answer : answers.entrySet()) {
                Wire.writeText(out, answer.getKey());
                Wire.writeText(out, answer.getValue());
            }
        };
    }

    public static Map<String, String> readAnswers(DataInputStream in) throws IOException {
        Map<String, String> answers = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            answers.put(Wire.readText(in), Wire.readText(in));
        }
        return answers;
    }

    private static void call(com.sun.jna.Function getter, String name, Map<String, String> answers) {
        if (name.equals(PluginInfo.ID)) {
            answers.put(name, Integer.toUnsignedString(getter.invokeInt(new Object[0])));
            return;
        }
        int[] schemaType = {0};
        boolean ofSchema = name.equals(PluginInfo.INIT_SCHEMA);
        answers.put(name, NativePlugin.text(getter.invokeLong(ofSchema ? new Object[] {schemaType} : new Object[0])));
        if (ofSchema) {
            answers.put(PluginInfo.INIT_SCHEMA_TYPE, String.valueOf(schemaType[0]));
        }
    }
}
