package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.project.LockFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Reads the rules that a user names as a base. One that the lock has is read by its digest. */
public record BaseReader(RulesLocator locator, Supplier<Optional<LockFile>> lock) {
    /** Who names a base. The lock must have those of fpub.yaml. */
    public enum NamedBy {
        FLAG,
        PROJECT
    }

    public static BaseReader of(RulesLocator locator) {
        return new BaseReader(locator, new Lazy<>(() -> LockFile.in(locator.directory())));
    }

    /** As if the project had this lock. */
    public BaseReader under(Optional<LockFile> other) {
        return new BaseReader(locator, () -> other);
    }

    public Path directory() {
        return locator.directory();
    }

    public Log log() {
        return locator.log();
    }

    /** The names, each with its pin if it has one. */
    public List<BaseRules> pinned(List<String> names) {
        return LockFile.pinned(
                names,
                directory(),
                names.stream().anyMatch(name -> locator.published(name).isPresent()) ? lock.get() : Optional.empty());
    }

    /**
     * A file that is among {@code own} is left out, so that one base can serve all the rules of a project.
     *
     * @param loginHost the registry that the command is about; empty text if it has none, and then the first reference's
     */
    public Base read(Optional<List<String>> names, NamedBy namedBy, List<RulesFile> own, String loginHost) {
        if (names.isEmpty()) {
            return Base.UNKNOWN;
        }
        String host = loginHost.isEmpty() ? locator.firstHost(names.get()) : loginHost;
        Set<Path> taken = own.stream().map(BaseReader::path).collect(Collectors.toSet());
        return Base.of(Parallel.flatMap(
                        names.get(), name -> read(name, namedBy, host).files())
                .stream()
                .filter(file -> !taken.contains(path(file)))
                .toList());
    }

    /** Some rules, at the release that the lock has for that name if it has one. */
    public RulesFiles read(String name, NamedBy namedBy, String loginHost) {
        return locator.published(name)
                .flatMap(stated -> lock.get()
                        .flatMap(known ->
                                namedBy == NamedBy.PROJECT ? Optional.of(known.require(stated)) : known.find(stated)))
                .flatMap(BaseRules::pin)
                .map(pin -> locked(pin, loginHost))
                .orElseGet(() -> locator.read(name, loginHost));
    }

    /** Tests read the digest and snippets install the version, so the two must be one release. */
    public RulesFiles locked(BaseRules.Pin pin, String loginHost) {
        RulesLocator.Published release = locator.read(pin, loginHost);
        if (!release.pin().equals(pin)) {
            throw Failure.usage(
                    Location.of(directory().resolve(LockFile.NAME)),
                    "the lock has " + pin.repository() + " at " + pin + ", but the digest beside that is the one of "
                            + release.pin(),
                    LockFile.FIX);
        }
        return release.rules();
    }

    /** The bases, each published one pinned to the release that {@link #read} has read or will read. */
    public List<BaseRules> resolved(List<BaseRules> bases, String loginHost) {
        return bases.stream()
                .map(base -> base.pin().isPresent() || base.isFile()
                        ? base
                        : new BaseRules(
                                base.stated(),
                                Optional.of(locator.resolve(base.stated(), loginHost)
                                        .pin())))
                .toList();
    }

    private static Path path(RulesFile file) {
        return Path.of(file.yaml().name()).toAbsolutePath().normalize();
    }
}
