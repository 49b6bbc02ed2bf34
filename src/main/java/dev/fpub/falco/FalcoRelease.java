package dev.fpub.falco;

import dev.fpub.artifact.Version;
import dev.fpub.problem.Failure;
import java.util.List;
import java.util.stream.IntStream;

/** A minor release of Falco, and the plugin API that it offers. */
public record FalcoRelease(int minor, Version pluginApi) {
    private static final int FIRST = 33;
    private static final List<String> PLUGIN_APIS = List.of(
            "2.0.0", "2.0.0", "3.0.0", "3.1.0", "3.2.0", "3.5.0", "3.7.0", "3.10.0", "3.11.0", "3.12.0", "3.12.0",
            "3.12.0");

    public static List<FalcoRelease> known() {
        return IntStream.range(0, PLUGIN_APIS.size())
                .mapToObj(i -> new FalcoRelease(FIRST + i, Version.parse(PLUGIN_APIS.get(i))))
                .toList();
    }

    public static FalcoRelease parse(String text) {
        List<FalcoRelease> known = known();
        return Version.tolerant(text)
                .flatMap(version -> known.stream()
                        .filter(release -> version.major() == 0 && release.minor == version.minor())
                        .findFirst())
                .orElseThrow(() -> Failure.usage(
                        "fpub does not know the Falco release '" + text + "'",
                        "Give one from " + known.get(0) + " to " + known.get(known.size() - 1) + "."));
    }

    public boolean loads(String requiredApi) {
        return Version.tolerant(requiredApi).filter(pluginApi::meets).isPresent();
    }

    @Override
    public String toString() {
        return "0." + minor;
    }
}
