package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** A real Falco, with no plugin and no driver. It works in the given folder. */
public record RealFalco(Path program, Path folder) {
    public Run run(Object... arguments) {
        Path configuration = Samples.write(
                folder.resolve("falco.yaml"), "{stdout_output: {enabled: true}, engine: {kind: nodriver}}");
        return Shell.in(folder).run(program, "-c", configuration, Shell.words(arguments));
    }

    public Run validate(byte[] rules) {
        return run("-V", Samples.write(folder.resolve("rules.yaml"), rules));
    }

    public Run validate(String rules) {
        return validate(rules.getBytes(UTF_8));
    }

    public boolean loads(String rules) {
        return validate(rules).exitCode() == 0;
    }

    /** A line of {@code falco --version}, such as "Engine". */
    public String version(String label) {
        Run run = run("--version").ok();
        return Pattern.compile(label + ":\\s+(\\d+\\.\\d+\\.\\d+)")
                .matcher(run.out())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("falco --version gives no " + label + ":\n" + run.out()))
                .group(1);
    }

    /** Such as 0.44. */
    public String release() {
        return version("Falco version").replaceFirst("\\.\\d+$", "");
    }
}
