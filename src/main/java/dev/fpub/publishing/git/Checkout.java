package dev.fpub.publishing.git;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RepositoryNotFoundException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/** A git work tree, which may be shallow, detached or linked. */
public final class Checkout {
    private final Repository repository;
    private final Path top;

    private final Map<String, String> environment;

    private Checkout(Repository repository, Map<String, String> environment) {
        this.repository = repository;
        this.environment = environment;
        this.top = RealPath.of(repository.getWorkTree().toPath());
    }

    /** The work tree that holds the folder, if any. JGit, which is slow to load, is not touched where there is none. */
    public static Optional<Checkout> around(Path folder, Map<String, String> environment) {
        return topAbove(folder).flatMap(top -> open(top, environment));
    }

    /** Makes the folder a new repository. */
    public static void create(Path folder, Map<String, String> environment) {
        GitSettings.install(environment);
        try {
            String branch = SystemReader.getInstance().getUserConfig().getString("init", null, "defaultBranch");
            Git.init()
                    .setDirectory(RealPath.of(folder).toFile())
                    .setInitialBranch(requireNonNullElse(branch, "main"))
                    .call()
                    .close();
        } catch (GitAPIException | ConfigInvalidException | IOException | JGitInternalException e) {
            throw Failure.refused(
                            "cannot make " + RealPath.of(folder) + " a git repository: " + e.getMessage(),
                            "Run `git init` there first.")
                    .causedBy(e);
        }
    }

    public static Optional<Path> topAbove(Path folder) {
        return Stream.iterate(RealPath.of(folder), Objects::nonNull, Path::getParent)
                .filter(candidate -> Files.exists(candidate.resolve(".git")))
                .findFirst();
    }

    private static Optional<Checkout> open(Path top, Map<String, String> environment) {
        GitSettings.install(environment);
        try {
            FS access = new Trust(environment).covers(top) ? FS.DETECTED : new InertFileSystem();
            return Optional.of(new Checkout(
                    new FileRepositoryBuilder()
                            .setFS(access)
                            .setWorkTree(top.toFile())
                            .setMustExist(true)
                            .build(),
                    environment));
        } catch (RepositoryNotFoundException none) {
            return Optional.empty();
        } catch (IOException | IllegalArgumentException e) {
            throw GitFaults.of(top, e);
        }
    }

    /** The checkout whose top is the folder, as a submodule's is once it has been fetched. */
    Optional<Checkout> within(Path folder) {
        return Files.exists(folder.resolve(".git")) ? open(folder, environment) : Optional.empty();
    }

    /** The installed git, unless the repository is another user's, where git would refuse to work. */
    Optional<Path> git() {
        return Program.find("git", environment).filter(any -> !(repository.getFS() instanceof InertFileSystem));
    }

    /** What the installed git prints, if it can be run here and succeeds. */
    Optional<String> askGit(String... arguments) {
        return git().map(git -> new Program(
                                Stream.concat(Stream.of(git.toString()), Stream.of(arguments))
                                        .toList(),
                                environment,
                                top,
                                GitProgram.LIMIT)
                        .run(""))
                .filter(Program.Outcome::succeeded)
                .map(Program.Outcome::output);
    }

    /** JGit passes over {@code includeIf}. */
    boolean hasConditionalIncludes() {
        return repository.getConfig().getSections().stream().anyMatch("includeIf"::equalsIgnoreCase);
    }

    /** A value of git's config, such as {@code user.name}. */
    Optional<String> setting(String section, @Nullable String subsection, String key) {
        String name = section + (subsection == null ? "" : "." + subsection) + "." + key;
        Optional<String> included = hasConditionalIncludes() ? askGit("config", "--get", name) : Optional.empty();
        return included.map(String::strip)
                .or(() -> Optional.ofNullable(repository.getConfig().getString(section, subsection, key)));
    }

    /** Why a setting may seem to be absent, to follow a message that says so. Usually empty text. */
    public String unreadConfig() {
        return hasConditionalIncludes() && git().isEmpty()
                ? " (git's config has includeIf, which fpub follows only with git on the PATH)"
                : "";
    }

    /** The id of HEAD, which is empty before the first commit. */
    public Optional<String> commit() {
        return head().map(ObjectId::name);
    }

    /** Whether this is the full id of an object that is here. A shallow clone lacks most commits. */
    public boolean has(String id) {
        return ObjectId.isId(id) && read(() -> repository.getObjectDatabase().has(ObjectId.fromString(id)));
    }

    public Optional<String> branch() {
        return read(() -> Optional.ofNullable(repository.getFullBranch()))
                .filter(name -> name.startsWith(Constants.R_HEADS))
                .map(name -> name.substring(Constants.R_HEADS.length()));
    }

    public List<String> tagsOnHead() {
        Optional<ObjectId> head = head();
        return tags().entrySet().stream()
                .filter(tag -> head.equals(Optional.of(tag.getValue())))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** What each tag leads to, by its name. */
    Map<String, ObjectId> tags() {
        return read(() -> {
            Map<String, ObjectId> tags = new TreeMap<>();
            for (Ref tag : repository.getRefDatabase().getRefsByPrefix(Constants.R_TAGS)) {
                Optional.ofNullable(repository.getRefDatabase().peel(tag).getPeeledObjectId())
                        .or(() -> Optional.ofNullable(tag.getObjectId()))
                        .ifPresent(target -> tags.put(tag.getName().substring(Constants.R_TAGS.length()), target));
            }
            return tags;
        });
    }

    /** Origin's URL as configured. It may hold a password, so never show it. */
    Optional<String> originUrl() {
        return setting("remote", Constants.DEFAULT_REMOTE_NAME, "url");
    }

    public Optional<Remote> origin() {
        return originUrl().flatMap(Remote::parse);
    }

    Repository repository() {
        return repository;
    }

    public Path top() {
        return top;
    }

    Optional<ObjectId> head() {
        return tip(Constants.HEAD);
    }

    Optional<ObjectId> tip(String ref) {
        return read(() -> Optional.ofNullable(repository.exactRef(ref))).map(Ref::getObjectId);
    }

    /** Work on the repository that may fail to read or write it. */
    interface Access<T> {
        T run() throws IOException;
    }

    /** A partial clone lacks objects until they are needed, and only git can fetch them. */
    <T> T read(Access<T> access) {
        Set<ObjectId> fetched = new HashSet<>();
        while (true) {
            try {
                return access.run();
            } catch (MissingObjectException e) {
                if (!fetched.add(e.getObjectId())
                        || askGit("cat-file", "-t", e.getObjectId().name()).isEmpty()) {
                    throw GitFaults.of(top, e);
                }
            } catch (IOException e) {
                throw GitFaults.of(top, e);
            }
        }
    }
}
