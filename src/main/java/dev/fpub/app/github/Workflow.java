package dev.fpub.app.github;

import dev.fpub.app.report.CiJob;
import dev.fpub.base.files.RealPath;
import dev.fpub.publishing.git.BuildTrigger;
import dev.fpub.publishing.git.GitIdentity;
import dev.fpub.publishing.git.Remote;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.oci.Hosts;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The variables that GitHub Actions sets for a job. Outside Actions they are absent, and every answer is empty. */
public record Workflow(Map<String, String> variables) {
    private static final String TOKEN_IS_CHOSEN = "FPUB_TOKEN_IS_CHOSEN";
    private static final String TOKEN = "GITHUB_TOKEN";
    private static final String ACTOR = "GITHUB_ACTOR";

    /** What the commands need to know of the job. */
    public CiJob job() {
        BuildTrigger trigger = new BuildTrigger(
                repository(),
                ref("refs/tags/"),
                variable("GITHUB_HEAD_REF").or(() -> ref("refs/heads/")),
                variable("GITHUB_SHA"));
        Map<String, Credential> logins = variable(TOKEN)
                .map(token -> Map.of(
                        Hosts.GHCR, Credential.password(variables.getOrDefault(ACTOR, "x-access-token"), token, TOKEN)))
                .orElse(Map.of());
        return new CiJob(
                trigger,
                logins,
                gitIdentity(),
                new KeylessIdentity(
                        repository(),
                        variable("GITHUB_WORKSPACE").map(Path::of),
                        variable("ACTIONS_ID_TOKEN_REQUEST_URL"),
                        variable("ACTIONS_ID_TOKEN_REQUEST_TOKEN"))::settings);
    }

    /**
     * These variables, with the Action's token. One that the user chose wins over the job's and over checkout's. The
     * input's default gives way to both, since either may be one that the user chose.
     */
    Workflow withToken(String token) {
        Map<String, String> more = new HashMap<>(variables);
        if (variable("FPUB_DEFAULT_TOKEN").equals(Optional.of(token))) {
            more.putIfAbsent(TOKEN, token);
        } else {
            more.putAll(Map.of(TOKEN, token, TOKEN_IS_CHOSEN, "true"));
        }
        return new Workflow(more);
    }

    Optional<Remote> repository() {
        return variable("GITHUB_REPOSITORY").flatMap(path -> Remote.of(server(), path));
    }

    String actor() {
        return variable(ACTOR).orElse("");
    }

    /** A file's path as the repository knows it. */
    Path inWorkspace(Path file) {
        return RealPath.of(Path.of(variable("GITHUB_WORKSPACE").orElse(""))).relativize(RealPath.of(file));
    }

    Optional<Path> outputsFile() {
        return variable("GITHUB_OUTPUT").map(Path::of);
    }

    Optional<Path> summaryFile() {
        return variable("GITHUB_STEP_SUMMARY").map(Path::of);
    }

    private GitIdentity gitIdentity() {
        Optional<GitIdentity.Token> token = variable(TOKEN)
                .map(secret -> new GitIdentity.Token(server(), secret, variables.containsKey(TOKEN_IS_CHOSEN)));
        return variables.containsKey("GITHUB_ACTIONS")
                ? new GitIdentity("github-actions[bot]", "41898282+github-actions[bot]@users.noreply.github.com", token)
                : GitIdentity.DEFAULT.withToken(token);
    }

    private String server() {
        return variable("GITHUB_SERVER_URL")
                .orElse("https://github.com")
                .replaceFirst("/+$", "")
                .toLowerCase(Locale.ROOT);
    }

    private Optional<String> ref(String kind) {
        return variable("GITHUB_REF").filter(ref -> ref.startsWith(kind)).map(ref -> ref.substring(kind.length()));
    }

    Optional<String> variable(String name) {
        return Optional.ofNullable(variables.get(name)).filter(value -> !value.isEmpty());
    }

    @Override
    public String toString() {
        return "the workflow's variables";
    }
}
