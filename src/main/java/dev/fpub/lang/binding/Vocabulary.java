package dev.fpub.lang.binding;

import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.falco.PluginOffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The fields and event types that rules of one event source can use: Falco's own, those of the plugins at hand, and
 * last those that the registry's plugins document.
 *
 * @param required the plugins that the rules say they need, which are preferred where several document one field
 * @param isClosed whether Falco loads no other plugin than those
 */
public record Vocabulary(String source, List<PluginOffer> plugins, Set<String> required, boolean isClosed) {
    /** The field of this name, once for each range of releases in which it is the same. */
    public List<Field> field(String name) {
        List<Field> own = BuiltIns.field(name);
        if (!own.isEmpty() && (source.equals(BuiltIns.SYSCALL) || own.get(0).is(Field.Flag.ANY_SOURCE))) {
            return isClosed
                    ? own.stream()
                            .filter(field -> field.plugin().isEmpty() || required.contains(field.plugin()))
                            .toList()
                    : own;
        }
        for (PluginOffer plugin : plugins) {
            Field field = plugin.fields().get(name);
            if (field != null && plugin.serves(source)) {
                return List.of(field);
            }
        }
        if (BuiltIns.hasOwnPrefix(name)) {
            return List.of();
        }
        Field documented = null;
        for (PluginOffer plugin : KnownPlugins.all()) {
            Field field = plugin.fields().get(name);
            if (field != null
                    && isDocumentedFor(plugin, name)
                    && (documented == null || required.contains(plugin.name()))) {
                documented = field;
            }
        }
        return documented == null ? List.of() : List.of(documented);
    }

    /** A README counts only where no plugin at hand takes that plugin's place. */
    private boolean isDocumentedFor(PluginOffer known, String name) {
        return known.serves(source)
                && (!isClosed || required.contains(known.name()))
                && plugins.stream()
                        .noneMatch(plugin -> plugin.name().equals(known.name())
                                || (plugin.serves(source) && plugin.hasPrefixOf(name)));
    }

    public FalcoVersions withEventType(String name) {
        // Falco's table of system calls has unused rows, whose name is empty.
        FalcoVersions own = name.isEmpty() ? Feature.MODELLED : BuiltIns.withEventType(name);
        if (own.covers(Feature.MODELLED)) {
            return own;
        }
        boolean async = Stream.concat(
                        plugins.stream(),
                        KnownPlugins.all().stream().filter(plugin -> required.contains(plugin.name())))
                .anyMatch(plugin -> plugin.asyncEvents().contains(name));
        boolean ofContainers = KnownPlugins.named(BuiltIns.CONTAINER_PLUGIN)
                .orElseThrow()
                .asyncEvents()
                .contains(name);
        return async ? Feature.MODELLED : ofContainers ? own.or(Feature.CONTAINER_PLUGIN.having()) : own;
    }

    /** The field that an unknown name was likely meant to be. A shared prefix does not make two names alike. */
    public Optional<String> nearest(String name) {
        String prefix = Field.prefixOf(name);
        String rest = name.substring(prefix.length());
        List<String> siblings = usableFields(other -> other.startsWith(prefix))
                .map(other -> other.substring(prefix.length()))
                .toList();
        String ending = "." + rest.toLowerCase(Locale.ROOT);
        return siblings.isEmpty()
                ? Spelling.nearest(
                        name, usableFields(other -> other.endsWith(ending)).toList())
                : Spelling.nearest(rest, siblings).map(prefix::concat);
    }

    private Stream<String> usableFields(Predicate<String> wanted) {
        return Stream.concat(
                        BuiltIns.fieldNames().stream(),
                        Stream.concat(plugins.stream(), KnownPlugins.all().stream())
                                .flatMap(plugin -> plugin.fields().keySet().stream()))
                .filter(name -> wanted.test(name) && !field(name).isEmpty())
                .sorted()
                .distinct();
    }
}
