package dev.fpub.command.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.PemKeys;
import dev.fpub.support.RecordedProject;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A dry run, which has no secret, against the real push of the same release. */
class DryRunTest {
    private static final String PUSH =
            "push --ignore plugin-crash -C DIR --layout published --version 1.1.0 --strict --format json ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "signed as before | ",
                "a new key        | warning signature-older-unsigned",
                "no key to fetch  | warning signature-older-unsigned",
                "no public key    | warning signature-not-indexed",
                "not signed       | error signature-not-made"
            })
    void bothGiveTheSameFindings(String setUp, String expected) {
        RecordedProject project = RecordedProject.copyTo(folder);
        Path settings = folder.resolve("fpub.yaml");
        switch (setUp) {
            case "a new key" ->
                Samples.write(folder.resolve("cosign.pub"), PemKeys.generate().publicKey());
            case "no key to fetch" -> Samples.write(folder.resolve("cosign.pub"), "");
            case "no public key" -> {
                Samples.write(settings, Samples.text(settings).replace("  public-key: cosign.pub\n", ""));
                Path index = folder.resolve("site/index.yaml");
                Samples.write(index, Samples.text(index).replaceAll("  signature:\n(    .*\n)+", ""));
            }
            case "not signed" ->
                Samples.write(settings, Samples.text(settings).replaceAll("  (public-)?key: .*\n", ""));
            default -> assertThat(setUp).isEqualTo("signed as before");
        }
        Run dry = project.run(RecordedProject.WITHOUT_KEY, PUSH + "--dry-run").exits(expected == null ? 0 : 1);
        Run real = project.run(PUSH).exits(dry.exitCode());

        assertThat(dry.json().get("findings")).isEqualTo(real.json().get("findings"));
        assertThat(dry.findings().stream().distinct())
                .containsExactlyElementsOf(Stream.ofNullable(expected).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--sign-key env://UNSET", "--sign-keyless"})
    void aDryRunSaysThatItCouldNotSignAndTheRealOneStops(String flags) {
        RecordedProject project = RecordedProject.copyTo(folder);
        project.run(
                        RecordedProject.WITHOUT_KEY,
                        PUSH.replace("--strict", "") + "--dry-run --ignore signature-older-unsigned " + flags)
                .ok()
                .says("a real push could not sign here");
        project.run(RecordedProject.WITHOUT_KEY, PUSH + flags).exits(2);
    }
}
