package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.TimeKey;
import java.io.FileInputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A file that an argument names, or standard input. */
public final class InputFile {
    private InputFile() {}

    public static boolean isStandardInput(String name) {
        return name.equals("-");
    }

    public static PluginInput.Lines of(
            String name, String what, Optional<TimeKey> time, Path directory, Console console) {
        if (isStandardInput(name)) {
            InputStream in = console.takeStandardInput();
            return new PluginInput.Lines("standard input", () -> in, time);
        }
        Path file = directory.resolve(name);
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw Failure.usage("there is no file of " + what + " at " + file, "Give a file, or - for standard input.");
        }
        return new PluginInput.Lines(file.toString(), () -> new FileInputStream(file.toFile()), time);
    }
}
