package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.files.AtomicFile;
import dev.fpub.files.Content;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import dev.fpub.project.Scaffold;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Write fpub.yaml and a release workflow for an existing repository.",
        description = {"", "Takes over the names, paths and metadata of an existing index.yaml. Overwrites nothing."},
        footer = {
            "  fpub init",
            "  fpub init --name web-rules --registry registry.acme.example/falco",
            "  fpub init --action acme/fpub@v1"
        })
final class InitCommand implements Job {
    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The name of rules that have no plugin (default: after the repository).")
    private @Nullable String name;

    @Option(
            names = "--action",
            paramLabel = "OWNER/REPO@REF",
            description = "Where the workflow finds the fpub Action.")
    private String action = Scaffold.ACTION_PLACEHOLDER;

    @Option(names = "--index", paramLabel = "FILE", description = "The index to take over (default: index.yaml).")
    private @Nullable Path index;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        if (!action.matches("[\\w./-]+@[\\w./-]+")) {
            throw Failure.usage("'" + action + "' does not name an action", "Write OWNER/REPO@REF.");
        }
        Project opened = project.open(Optional.ofNullable(index), console);
        opened.index().valid();
        Scaffold scaffold = new Scaffold(opened, project.registry(), Optional.ofNullable(name));
        String projectFile = scaffold.projectFile();
        ProjectFile.parse(ProjectFile.NAME, projectFile.getBytes(UTF_8));

        List<String> written = new ArrayList<>();
        write(opened.root().resolve(ProjectFile.NAME), projectFile, written, console);
        if (write(scaffold.workflowFile(), scaffold.workflow(action), written, console)
                && action.equals(Scaffold.ACTION_PLACEHOLDER)) {
            console.notice("in " + scaffold.workflowFile() + ", replace OWNER with the account that hosts fpub");
        }
        console.step("next: fpub check, commit, then git tag X.Y.Z and push the tag");
        console.result(new JsonObject().put("files", written), written);
        return 0;
    }

    private static boolean write(Path file, String text, List<String> written, Log log) {
        boolean created = AtomicFile.create(file, Content.of(text.getBytes(UTF_8)));
        if (created) {
            written.add(file.toString());
        } else {
            log.notice(file + " exists, and was left as it is");
        }
        return created;
    }
}
