package dev.fpub.publishing.contents;

import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Reads the rules that a user names as a base.
 *
 * @param storesFor gives the stores that offer a login without a host to the named registry; only a reference calls it
 */
public record BaseReader(Path directory, Function<String, Stores> storesFor, Log log) {
    /**
     * A file that is among {@code own} is left out, so that one base can serve all the rules of a project.
     *
     * @param loginHost the registry that the command is about; empty text if it has none, and then the first
     *     reference's
     */
    public Base read(Optional<List<String>> names, List<RulesFile> own, String loginHost) {
        if (names.isEmpty()) {
            return Base.UNKNOWN;
        }
        List<String> located = names.get().stream()
                .map(name -> Files.exists(directory.resolve(name)) || !RulesLocator.isReference(name)
                        ? directory.resolve(name).toString()
                        : name)
                .toList();
        String host = loginHost.isEmpty()
                ? located.stream().filter(RulesLocator::isReference).findFirst().orElse("")
                : loginHost;
        RulesLocator locator =
                new RulesLocator((repository, access) -> storesFor.apply(host).open(repository, access), log);
        Set<Path> taken = own.stream().map(BaseReader::path).collect(Collectors.toSet());
        return Base.of(
                Parallel.flatMap(located, (String name) -> locator.read(name).files()).stream()
                        .filter(file -> !taken.contains(path(file)))
                        .toList());
    }

    private static Path path(RulesFile file) {
        return Path.of(file.yaml().name()).toAbsolutePath().normalize();
    }
}
