package dev.fpub.publishing.git;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;

/** Fetches and pushes with the git program. */
record GitProgram(Path git, Checkout checkout, Map<String, String> environment, Optional<GitIdentity.Token> token)
        implements Upstream {
    static final Duration LIMIT = Duration.ofMinutes(5);
    private static final String TOKEN_VARIABLE = "FPUB_GIT_TOKEN";

    /** A credential helper that answers from a variable, which keeps the token off the command line. */
    private static final String TOKEN_HELPER =
            "!f() { echo username=x-access-token; echo \"password=$" + TOKEN_VARIABLE + "\"; }; f";

    @Override
    public Optional<String> defaultBranch() {
        Matcher head = Pattern.compile("ref: refs/heads/(\\S+)\\tHEAD")
                .matcher(succeed("ls-remote", "--symref", "origin", "HEAD"));
        return head.find() ? Optional.of(head.group(1)) : Optional.empty();
    }

    @Override
    public Optional<ObjectId> fetch(String branch) {
        String ref = Constants.R_HEADS + branch;
        Optional<ObjectId> tip = succeed("ls-remote", "origin", ref)
                .lines()
                .filter(line -> line.endsWith("\t" + ref))
                .findFirst()
                .map(line -> ObjectId.fromString(line.substring(0, line.indexOf('\t'))));
        if (tip.isPresent()) {
            succeed(
                    "fetch",
                    "--quiet",
                    "--no-tags",
                    "--no-write-fetch-head",
                    "--no-auto-gc",
                    "--no-recurse-submodules",
                    "--refmap=",
                    "origin",
                    ref);
        }
        return tip;
    }

    @Override
    public Optional<String> push(ObjectId commit, String branch) {
        Program.Outcome outcome =
                run("push", "--quiet", "--no-follow-tags", "origin", commit.name() + ":" + Constants.R_HEADS + branch);
        return outcome.succeeded() ? Optional.empty() : Optional.of(complaint(outcome));
    }

    private String succeed(String... arguments) {
        Program.Outcome outcome = run(arguments);
        if (!outcome.succeeded()) {
            throw Failure.unavailable("git " + arguments[0] + " failed: " + complaint(outcome), FIX);
        }
        return outcome.output();
    }

    private String complaint(Program.Outcome outcome) {
        String text = Upstream.withoutLogins(outcome.complaint());
        return token.map(given -> text.replace(given.secret(), "***")).orElse(text);
    }

    private Program.Outcome run(String... arguments) {
        List<String> command = new ArrayList<>(List.of(git.toString()));
        Map<String, String> variables = new HashMap<>(environment);
        if (token.isPresent()) {
            variables.put(TOKEN_VARIABLE, token.get().secret());
            // The empty helper drops the user's own for this server, to which git would hand the token to store.
            String helper = "credential." + token.get().server() + ".helper=";
            command.addAll(List.of("-c", helper, "-c", helper + TOKEN_HELPER));
            if (token.get().chosen()) {
                // An empty value drops the header that actions/checkout leaves, which git would send in the token's
                // place.
                command.addAll(List.of("-c", "http." + token.get().server() + "/.extraheader="));
            }
        }
        command.addAll(List.of(arguments));
        return new Program(command, variables, checkout.top(), LIMIT).run("");
    }
}
