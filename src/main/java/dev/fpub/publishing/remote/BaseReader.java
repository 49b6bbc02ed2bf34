package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Finding;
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
import java.util.stream.Stream;

/**
 * Reads the rules that a user names as a base. One that the lock has is read by its digest.
 *
 * @param isOnDisk whether the lock is the project's file, and not one that is being tried out
 */
public record BaseReader(RulesLocator locator, Supplier<Optional<LockFile>> lock, boolean isOnDisk) {
    /** Who names a base. The lock must have those of fpub.yaml. */
    public enum NamedBy {
        FLAG,
        PROJECT
    }

    public static BaseReader of(RulesLocator locator) {
        return new BaseReader(locator, new Lazy<>(() -> LockFile.in(locator.directory())), /* isOnDisk= */ true);
    }

    /** As if the project had this lock. */
    public BaseReader under(Optional<LockFile> other) {
        return new BaseReader(locator, () -> other, /* isOnDisk= */ false);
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
                .map(pin -> locator.read(pin, loginHost).rules())
                .orElseGet(() -> locator.read(name, loginHost));
    }

    /** What is wrong with the lock, if it pins one of the bases. Tests read a digest and snippets install the version beside it. */
    public List<Finding> lockFindings(List<BaseRules> bases, String loginHost) {
        List<BaseRules.Pin> pins =
                bases.stream().flatMap(base -> base.pin().stream()).toList();
        if (pins.isEmpty() || !isOnDisk) {
            return List.of();
        }
        LockFile file = lock.get().orElseThrow();
        return !file.findings().isEmpty()
                ? file.findings()
                : pins.stream()
                        .flatMap(pin -> Stream.of(locator.read(pin, loginHost).pin())
                                .filter(actual -> !actual.equals(pin))
                                .map(actual -> file.invalid("has " + pin.repository() + " at " + pin
                                        + ", but the digest beside that is the one of " + actual)))
                        .toList();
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
