package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.FieldType;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A real Falco that gets given events from replay.c. */
public record ReplayedFalco(RealFalco falco, Path folder) {
    private static final long EPOCH_NANOS = 1_700_000_000_000_000_000L;
    private static final int PLUGIN_ID = 999;
    private static final short PLUGIN_EVENT = 322;

    /** Returns the alerts as Falco prints them. It leaves the plugin in the folder, as libreplay.so. */
    public String log(String rules, List<Map<String, List<String>>> events, String flags) throws IOException {
        Files.deleteIfExists(folder.resolve("alerts"));
        Path plugin = folder.resolve("libreplay.so");
        Shell.in(Shell.CHECKOUT)
                .run(
                        "gcc -shared -fPIC -DNAME=\"replay\" -DSOURCE=\"replay\" -DVERSION=\"0.1.0\" -DID=" + PLUGIN_ID,
                        Shell.word("-DFIELDS="
                                + YamlText.flow(new JsonObject()
                                        .put("all", Replays.FIELDS)
                                        .toString()
                                        .replaceAll("^\\{\"all\":|}$", ""))),
                        "-o",
                        plugin,
                        Samples.FALCO_RECORDS.resolve("replay.c"))
                .ok();
        Path configuration = Samples.write(
                folder.resolve("replay.yaml"),
                new JsonObject()
                        .put("engine", Map.of("kind", "nodriver"))
                        .put(
                                "plugins",
                                List.of(Map.of(
                                        "name",
                                        "replay",
                                        "library_path",
                                        plugin,
                                        "init_config",
                                        Samples.write(folder.resolve("events"), encoded(events)),
                                        "open_params",
                                        "")))
                        .put("load_plugins", List.of("replay"))
                        .put("rule_matching", "all")
                        .put(
                                "file_output",
                                Map.of("enabled", true, "keep_alive", true, "filename", folder.resolve("alerts")))
                        .toString());
        Shell.in(folder)
                .run(
                        falco.program(),
                        "-c",
                        configuration,
                        flags,
                        "--disable-source syscall -r",
                        Samples.write(folder.resolve("rules.yaml"), rules))
                .ok();
        return Samples.text(folder.resolve("alerts"));
    }

    /** In the form that replay.c describes. */
    private static byte[] encoded(List<Map<String, List<String>>> events) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
        for (int number = 0; number < events.size(); number++) {
            int length = 39;
            out.putInt(length)
                    .putLong(EPOCH_NANOS + number * 1_000_000L)
                    .putLong(-1)
                    .putInt(length)
                    .putShort(PLUGIN_EVENT)
                    .putInt(2)
                    .putInt(4)
                    .putInt(1)
                    .putInt(PLUGIN_ID)
                    .put((byte) 0);
            out.putInt(events.get(number).size());
            for (Map.Entry<String, List<String>> field : events.get(number).entrySet()) {
                out.putInt(field.getKey().length())
                        .put(field.getKey().getBytes(UTF_8))
                        .putInt(field.getValue().size());
                for (String value : field.getValue()) {
                    byte[] bytes = encoded(
                            value,
                            Replays.PLUGIN
                                    .fields()
                                    .get(field.getKey().replace("[a]", ""))
                                    .type());
                    out.putInt(bytes.length).put(bytes);
                }
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private static byte[] encoded(String value, FieldType type) throws IOException {
        return switch (type.family()) {
            case TEXT -> (value + "\0").getBytes(UTF_8);
            case BOOLEAN -> new byte[] {(byte) (value.equals("true") ? 1 : 0), 0, 0, 0};
            case NUMBER ->
                ByteBuffer.allocate(Long.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(Long.parseUnsignedLong(value))
                        .array();
            default -> InetAddress.getAllByName(value)[0].getAddress();
        };
    }
}
