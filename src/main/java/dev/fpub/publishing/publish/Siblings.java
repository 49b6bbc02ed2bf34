package dev.fpub.publishing.publish;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Where the other artifacts of a project are. A push that stops between two exact tags leaves half a release, which
 * falcoctl cannot install, and looking at the other artifacts shows that.
 *
 * @param known the repositories by the name of their artifact
 */
public record Siblings(Function<Repository, Store> open, Map<String, Repository> known) {
    private static final String RULES = "-rules";

    public static Siblings in(Stores stores, Map<String, Repository> known) {
        return new Siblings(stores::toRead, known);
    }

    /** The first dependency of an artifact that is one of the project's, and whose exact tag does not exist. */
    Optional<Need> missing(Repository own, Config config) {
        return config.dependencies().stream()
                .map(Dependency::need)
                .filter(need -> Reference.isTag(need.version()))
                .filter(need -> known.containsKey(need.name())
                        ? lacks(known.get(need.name()), need)
                        : partner(own, config, need)
                                .filter(guess -> lacksThoughItExists(guess, need))
                                .isPresent())
                .findFirst();
    }

    private boolean lacks(Repository repository, Need need) {
        return open.apply(repository).manifest(need.version()).isEmpty();
    }

    private boolean lacksThoughItExists(Repository guess, Need need) {
        return Denial.orElse(
                () -> lacks(guess, need) && !open.apply(guess).tags().isEmpty(), false);
    }

    /** With no project to ask, a plugin and its rules are looked for where convention puts them. */
    private static Optional<Repository> partner(Repository own, Config config, Need need) {
        boolean isPlugin = need.name().equals(config.name() + RULES);
        String plugin = isPlugin ? config.name() : need.name();
        String ending = (isPlugin ? "/plugin/" : "/ruleset/") + plugin;
        String address = own.toString();
        return (isPlugin || config.name().equals(need.name() + RULES)) && address.endsWith(ending)
                ? Optional.of(Repository.parse(address.substring(0, address.length() - ending.length())
                        + (isPlugin ? "/ruleset/" : "/plugin/")
                        + plugin))
                : Optional.empty();
    }
}
