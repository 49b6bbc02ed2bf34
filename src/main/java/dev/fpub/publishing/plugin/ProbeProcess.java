package dev.fpub.publishing.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * The child process that loads a plugin and writes its answers to a file, since the plugin may print anything. It
 * never calls {@code plugin_init}.
 */
public final class ProbeProcess {
    static final String LOAD_ERROR = "load_error";
    static final String ID = "get_id";
    private static final int RTLD_NOW_LOCAL = 2;

    private ProbeProcess() {}

    /** Arguments: the library, the file for the answers, and the getters to call. */
    public static void main(String[] arguments) throws IOException {
        Confinement.enter();
        ask(arguments[0], Path.of(arguments[1]), List.of(arguments).subList(2, arguments.length));
        Confinement.exit(0);
    }

    /**
     * Calls the getters and writes their answers. It is public for the class-data training run, which calls it on a
     * library of the JDK.
     */
    public static void ask(String path, Path answersFile, List<String> getters) throws IOException {
        // JNA sets itself up first. The empty file then tells fpub that whatever follows is the plugin's doing.
        NativeLibrary.getProcess();
        Files.write(answersFile, new byte[0]);
        Properties answers = new Properties();
        try {
            NativeLibrary library = NativeLibrary.getInstance(path, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_NOW_LOCAL));
            for (String getter : getters) {
                call(library.getFunction("plugin_" + getter), getter, answers);
            }
        } catch (UnsatisfiedLinkError e) {
            // JNA's first line is its own; the second is the loader's.
            List<String> lines = String.valueOf(e.getMessage()).lines().toList();
            answers.setProperty(LOAD_ERROR, lines.get(Math.min(1, lines.size() - 1)));
        }
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(answersFile)))) {
            out.writeInt(answers.size());
            for (String key : answers.stringPropertyNames()) {
                byte[] value = answers.getProperty(key).getBytes(UTF_8);
                out.writeUTF(key);
                out.writeInt(value.length);
                out.write(value);
            }
        }
    }

    static Map<String, String> readAnswers(Path answersFile) throws IOException {
        Map<String, String> answers = new HashMap<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(answersFile)))) {
            for (int left = in.readInt(); left > 0; left--) {
                answers.put(in.readUTF(), new String(in.readNBytes(in.readInt()), UTF_8));
            }
        }
        return answers;
    }

    private static void call(com.sun.jna.Function getter, String name, Properties answers) {
        if (name.equals(ID)) {
            answers.setProperty(name, Integer.toUnsignedString(getter.invokeInt(new Object[0])));
            return;
        }
        int[] schemaType = {0};
        boolean ofSchema = name.equals(PluginInfo.INIT_SCHEMA);
        Pointer text = getter.invokePointer(ofSchema ? new Object[] {schemaType} : new Object[0]);
        answers.setProperty(name, text == null ? "" : text.getString(0, UTF_8.name()));
        if (ofSchema) {
            answers.setProperty(PluginInfo.INIT_SCHEMA_TYPE, String.valueOf(schemaType[0]));
        }
    }
}
