package dev.fpub.app.main;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.app.cli.Dispatcher;
import dev.fpub.app.github.GitHubAction;
import dev.fpub.app.github.Workflow;
import dev.fpub.app.report.Invocation;
import dev.fpub.base.files.Resources;
import dev.fpub.base.problem.Failure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        PrintWriter out = writer(FileDescriptor.out);
        PrintWriter err = writer(FileDescriptor.err);
        System.exit(run(List.of(arguments), new Invocation(System.getenv(), System.in, out, err, terminal())));
    }

    /** Runs one command in this process, and returns its exit code. */
    public static int run(List<String> arguments, Invocation invocation) {
        int exitCode = dispatch(arguments, invocation);
        if (!invocation.out().checkError()) {
            return exitCode;
        }
        invocation.err().println("error: the result could not be written to standard output");
        invocation
                .err()
                .println(
                        "  fix: Check the pipe or the free space. What was published stays so, and running the command again is safe.");
        invocation.err().flush();
        return Failure.Kind.UNAVAILABLE.exitCode();
    }

    private static int dispatch(List<String> arguments, Invocation invocation) {
        if (arguments.equals(List.of("--version"))
                || arguments.equals(List.of("-V"))
                || arguments.equals(List.of("version"))) {
            // Answered before picocli is loaded, which would take longer than all the rest.
            invocation.out().println("fpub " + version());
            invocation.out().flush();
            return 0;
        }
        if (arguments.equals(List.of(GitHubAction.COMMAND))) {
            return new GitHubAction(invocation).run();
        }
        return Dispatcher.run(arguments, invocation, new Workflow(invocation.environment()).job())
                .exitCode();
    }

    public static String version() {
        return Resources.text("version.txt").strip();
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8));
    }

    /** Java cannot tell which of its streams is a terminal, so the launcher says. */
    private static Invocation.Terminal terminal() {
        return Invocation.Terminal.valueOf(System.getProperty("fpub.terminal", Invocation.Terminal.NONE.name()));
    }
}
