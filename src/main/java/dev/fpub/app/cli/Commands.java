package dev.fpub.app.cli;

import dev.fpub.app.command.BuildCommand;
import dev.fpub.app.command.CheckCommand;
import dev.fpub.app.command.CliCommand;
import dev.fpub.app.command.CopyCommand;
import dev.fpub.app.command.DiffCommand;
import dev.fpub.app.command.EvalCommand;
import dev.fpub.app.command.FieldsCommand;
import dev.fpub.app.command.IndexCommand;
import dev.fpub.app.command.InitCommand;
import dev.fpub.app.command.InspectCommand;
import dev.fpub.app.command.ListCommand;
import dev.fpub.app.command.PromoteCommand;
import dev.fpub.app.command.PullCommand;
import dev.fpub.app.command.PushCommand;
import dev.fpub.app.command.RegisterCommand;
import dev.fpub.app.command.RulesCommand;
import dev.fpub.app.command.SchemaCommand;
import dev.fpub.app.command.SignCommand;
import dev.fpub.app.command.SnippetCommand;
import dev.fpub.app.command.TagsCommand;
import dev.fpub.app.command.TestCommand;
import dev.fpub.app.command.TuneCommand;
import dev.fpub.app.command.UpdateCommand;
import dev.fpub.app.command.VerifyCommand;
import dev.fpub.app.command.YankCommand;
import dev.fpub.app.option.OutputOptions;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The list of commands, and the parser for each one's flags. */
public final class Commands {
    /** Commands that serve one stage of a release. The overview shows them together. */
    record Group(String title, List<Entry> commands) {}

    /** A command's name, and how to make it. Only the one that runs is made, since reading flags is slow. */
    record Entry(String name, Supplier<CliCommand> job) {}

    static final List<Group> GROUPS = List.of(
            new Group(
                    "Publish",
                    List.of(
                            new Entry("push", PushCommand::new),
                            new Entry("promote", PromoteCommand::new),
                            new Entry("index", IndexCommand::new),
                            new Entry("build", BuildCommand::new))),
            new Group(
                    "Before a release",
                    List.of(
                            new Entry("check", CheckCommand::new),
                            new Entry("test", TestCommand::new),
                            new Entry("eval", EvalCommand::new),
                            new Entry("tune", TuneCommand::new),
                            new Entry("diff", DiffCommand::new),
                            new Entry("update", UpdateCommand::new),
                            new Entry("init", InitCommand::new),
                            new Entry("register", RegisterCommand::new),
                            new Entry("fields", FieldsCommand::new),
                            new Entry("schema", SchemaCommand::new))),
            new Group(
                    "After a release",
                    List.of(
                            new Entry("verify", VerifyCommand::new),
                            new Entry("snippet", SnippetCommand::new),
                            new Entry("sign", SignCommand::new),
                            new Entry("yank", YankCommand::new),
                            new Entry("tags", TagsCommand::new),
                            new Entry("copy", CopyCommand::new))),
            new Group(
                    "Look inside",
                    List.of(
                            new Entry("list", ListCommand::new),
                            new Entry("rules", RulesCommand::new),
                            new Entry("inspect", InspectCommand::new),
                            new Entry("pull", PullCommand::new))));

    private Commands() {}

    public static List<String> names() {
        return entries().map(Entry::name).toList();
    }

    public static CommandSpec spec(String name) {
        return parser(name, new OutputOptions()).getCommandSpec();
    }

    /** Throws if there is no such command. */
    static CommandLine parser(String name, OutputOptions output) {
        if (name.equals("registry")) {
            throw Failure.usage(
                    "of falcoctl's registry commands, fpub has only `registry push`",
                    "Use `fpub pull` to pull; to log in, see FPUB_USERNAME or `docker login`.");
        }
        CliCommand job = entries()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "'" + UsageErrors.flagIn(name) + "' is not a command", Spelling.hintOrList(name, names())))
                .job()
                .get();
        return new CommandLine(job)
                .addMixin("output", output)
                .setOverwrittenOptionsAllowed(true)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false);
    }

    private static Stream<Entry> entries() {
        return GROUPS.stream().flatMap(group -> group.commands().stream());
    }
}
