package dev.fpub.publishing.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.publishing.abi.HostJob;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.plugin.PluginInfo;
import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Turns the fields that a run wants into requests for the child, and the child's replies into events. */
final class EventDecoder {
    private static final Pattern INDEX = Pattern.compile("0|[1-9]\\d{0,17}");

    private final String source;
    private final List<HostJob.Request> requests = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();
    private final Map<String, Function<FalcoFields.Facts, FieldValue>> ofFalco = new HashMap<>();
    private final Map<String, String> unknown = new HashMap<>();
    private final boolean explains;
    private final boolean asksSource;
    private long count;
    private long firstTime;

    /** If one of the plugins makes the source's events, it is the first. */
    EventDecoder(PluginRunner.Order order, List<HostedPlugin> plugins) {
        this.source = order.source();
        this.explains = order.explains();
        Optional<String> sourcePlugin = Optional.of(plugins.get(0))
                .filter(first -> first.source().equals(source))
                .map(HostedPlugin::name);
        List<String> names = plugins.stream().map(HostedPlugin::name).toList();
        List<List<String>> fieldNames = plugins.stream()
                .map(plugin -> plugin.info().fields().stream()
                        .map(PluginInfo.Field::name)
                        .toList())
                .toList();
        for (Term.FromField wanted : order.fields()) {
            Field field = wanted.field();
            int plugin = names.indexOf(field.plugin());
            if (keys.contains(wanted.key())) {
                continue;
            }
            if (plugin >= 0 && fieldNames.get(plugin).contains(field.name())) {
                request(wanted, plugin, fieldNames.get(plugin).indexOf(field.name()));
            } else if (field.name().equals("evt.plugininfo") && sourcePlugin.isPresent()) {
                request(wanted, 0, HostJob.Request.EVENT_INFO);
            } else if (field.plugin().isEmpty()) {
                FalcoFields.named(field.name(), sourcePlugin).ifPresent(value -> ofFalco.put(wanted.key(), value));
            } else {
                unknown.put(
                        wanted.key(),
                        "the plugin " + field.plugin() + " is not running; give it with --plugin or plugin-files");
            }
        }
        this.asksSource = sourcePlugin.isPresent()
                && requests.stream()
                        .anyMatch(request -> request.plugin() == 0 && request.fieldId() != HostJob.Request.EVENT_INFO);
    }

    List<HostJob.Request> requests() {
        return requests;
    }

    /** The field of a request, as a condition writes it. */
    String key(int request) {
        return keys.get(request);
    }

    long count() {
        return count;
    }

    PluginEvent read(DataInputStream in) throws IOException {
        long label = in.readLong();
        long time = in.readLong();
        Map<String, FieldValue> fields = new HashMap<>(2 * (keys.size() + ofFalco.size()));
        Map<String, String> notes = explains ? new HashMap<>(unknown) : unknown;
        String firstError = null;
        boolean hasValue = false;
        for (int i = 0; i < keys.size(); i++) {
            int size = in.readInt();
            if (size == Wire.EXTRACTION_FAILED) {
                String error = Wire.readText(in);
                firstError = firstError == null ? error : firstError;
                if (explains) {
                    notes.put(keys.get(i), failure(error));
                }
            } else if (size == 0 && explains) {
                notes.put(keys.get(i), "the plugin set none");
            }
            hasValue |= size > 0 && proves(requests.get(i));
            fields.put(keys.get(i), size > 0 ? values(in, size, requests.get(i).type()) : FieldValue.NONE);
        }
        firstTime = count == 0 ? time : firstTime;
        FalcoFields.Facts facts = new FalcoFields.Facts(++count, time, firstTime);
        ofFalco.forEach((key, value) -> fields.put(key, value.apply(facts)));
        return new PluginEvent(
                label,
                new Event(source, fields, notes, /* isExact= */ true),
                hasValue || requests.stream().noneMatch(this::proves)
                        ? Optional.empty()
                        : Optional.of(firstError == null ? "it reported no error" : failure(firstError)));
    }

    /** Whether a value shows that the event was understood. An extractor such as json reads what the source's plugin would not. */
    private boolean proves(HostJob.Request request) {
        return request.fieldId() != HostJob.Request.EVENT_INFO && (request.plugin() == 0 || !asksSource);
    }

    private static String failure(String error) {
        return "plugin_extract_fields failed" + (error.isBlank() ? "" : ": " + LastWords.shortened(error));
    }

    private static FieldValue values(DataInputStream in, int size, FieldType type) throws IOException {
        List<Value> values = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            values.add(
                    switch (type) {
                        case CHARBUF -> new Value.Text(new String(Wire.readBytes(in), ISO_8859_1));
                        case IPADDR, IPNET -> {
                            byte[] address = Wire.readBytes(in);
                            yield new Value.Address(new BigInteger(1, address), Byte.SIZE * address.length);
                        }
                        default -> new Value.Whole(in.readLong());
                    });
        }
        return FieldValue.of(values);
    }

    private void request(Term.FromField wanted, int plugin, int fieldId) {
        Field field = wanted.field();
        HostJob.Argument argument = wanted.argument()
                .map(text -> new HostJob.Argument(
                        field.takes(Field.Form.KEY) ? Optional.of(text) : Optional.empty(),
                        field.takes(Field.Form.INDEX) && INDEX.matcher(text).matches()
                                ? Long.parseLong(text)
                                : HostJob.Argument.NO_INDEX))
                .orElse(HostJob.Argument.NONE);
        keys.add(wanted.key().intern());
        requests.add(
                new HostJob.Request(plugin, fieldId, field.name(), field.type(), field.is(Field.Flag.LIST), argument));
    }
}
