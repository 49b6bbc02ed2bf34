package dev.fpub.publishing.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.publishing.abi.Wire;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Sends a run's payloads to the child. */
final class PayloadFeeder {
    private PayloadFeeder() {}

    /** Returns false if it left some out because of {@code most}. It throws an {@link IOException} only if the child is gone. */
    static boolean send(PluginInput input, long most, DataOutputStream out) throws IOException {
        try {
            if (input instanceof PluginInput.Payloads given) {
                for (int i = 0; i < given.all().size(); i++) {
                    send(i + 1, given.all().get(i), Location.NOWHERE, out);
                }
            }
            return !(input instanceof PluginInput.Lines payloads) || sendLines(payloads, most, out);
        } finally {
            out.writeLong(Wire.NO_MORE_PAYLOADS);
            out.flush();
        }
    }

    private static boolean sendLines(PluginInput.Lines payloads, long most, DataOutputStream out) throws IOException {
        try (BufferedReader lines =
                reading(payloads, () -> TextFile.reader(payloads.opener().open()))) {
            long sent = 0;
            for (int number = 1; ; number++) {
                Optional<String> line = reading(payloads, () -> Optional.ofNullable(lines.readLine()));
                if (line.isEmpty()) {
                    return true;
                }
                if (!line.get().isBlank()) {
                    if (sent++ == most) {
                        return false;
                    }
                    Location location = new Location(payloads.file(), number);
                    send(number, timed(line.get(), payloads, location), location, out);
                    // The next line of a pipe may be long in coming.
                    out.flush();
                }
            }
        }
    }

    private static PluginInput.Payload timed(String text, PluginInput.Lines payloads, Location location) {
        try {
            return new PluginInput.Payload(text, payloads.time().map(key -> key.in(text)));
        } catch (Failure noTime) {
            throw noTime.at(location);
        }
    }

    private static void send(long label, PluginInput.Payload payload, Location location, DataOutputStream out)
            throws IOException {
        byte[] bytes = payload.text().getBytes(UTF_8);
        if (bytes.length > Limits.PAYLOAD_BYTES) {
            throw Failure.usage(
                    location,
                    "the payload is larger than " + Limits.describe(Limits.PAYLOAD_BYTES),
                    "Put one payload on each line.");
        }
        out.writeLong(label);
        out.writeLong(Instant.EPOCH.until(payload.time().orElseGet(Instant::now), ChronoUnit.NANOS));
        Wire.writeBytes(out, bytes);
    }

    private interface Read<T> {
        T get() throws IOException;
    }

    private static <T> T reading(PluginInput.Lines payloads, Read<T> read) {
        try {
            return read.get();
        } catch (IOException e) {
            throw Failure.disk("read", payloads.file(), e);
        }
    }
}
