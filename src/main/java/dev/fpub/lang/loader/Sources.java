package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.version.Need;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What fpub knows of event sources and plugins. It tells a name that is wrong from one that it cannot judge. */
final class Sources {
    private final Deployment deployment;
    private final List<Need> required;

    /** Whatever has given its complete list of fields. */
    private final List<PluginOffer> offers;

    /** The plugins that the rules count on. */
    private final Set<String> declared = new TreeSet<>();
    /** The declared plugins whose fields fpub knows only from a README. */
    private final List<PluginOffer> documented = new ArrayList<>();
    /** The declared plugins whose fields fpub does not know at all. */
    private final List<String> opaque = new ArrayList<>();

    private final Diagnostics diagnostics;

    Sources(Deployment deployment, List<Need> required, Diagnostics diagnostics) {
        this.deployment = deployment;
        this.offers = Stream.concat(deployment.config().staticOffer().stream(), deployment.plugins().offers().stream())
                .toList();
        this.required = required;
        this.diagnostics = diagnostics;
        declared.addAll(deployment.plugins().own().keySet());
        // Only a plugin of Falco's registry is one that falcoctl could be asked to install.
        deployment.plugins().offers().stream()
                .map(PluginOffer::name)
                .filter(name -> KnownPlugins.named(name).isEmpty())
                .forEach(declared::add);
        required.forEach(need -> declared.add(need.name()));
        config().plugins().ifPresent(loaded -> {
            declared.clear();
            declared.addAll(loaded);
        });
        for (String name : declared) {
            if (name.equals(BuiltIns.CONTAINER_PLUGIN)
                    || deployment.plugins().offers().stream()
                            .anyMatch(plugin -> plugin.name().equals(name))) {
                continue;
            }
            KnownPlugins.named(name)
                    .filter(plugin -> !plugin.fields().isEmpty())
                    .ifPresentOrElse(documented::add, () -> opaque.add(name));
        }
    }

    Vocabulary vocabulary(String source) {
        return new Vocabulary(source, offers, declared, config().isWhole());
    }

    FalcoConfig config() {
        return deployment.config();
    }

    /** Whether Falco is known to have no plugin for the source, so that it skips its rules without compiling them. */
    boolean isAbsent(String source) {
        return config().isWhole() && !isOffered(source);
    }

    /** The source to assume for a rule that fpub has seen only amendments of. */
    String likeliest() {
        return counted()
                .map(PluginOffer::source)
                .filter(source -> !source.isEmpty())
                .findFirst()
                .orElse(BuiltIns.SYSCALL);
    }

    boolean baseIsKnown() {
        return deployment.base().isComplete();
    }

    /** Warns if a rule's source is not that of the plugin that it is released with, or if no plugin offers it. */
    void check(Node source, String name) {
        if (isAbsent(name)) {
            return;
        }
        boolean foreign = false;
        for (PluginOffer plugin : deployment.plugins().ownOffers()) {
            if (!plugin.serves(name)) {
                foreign = true;
                diagnostics.add(source.diagnostic(
                                FindingId.RULES_FOREIGN_SOURCE,
                                "is for the source '" + name + "', which is not " + plugin.name() + "'s",
                                "Write 'source: " + plugin.mainSource() + "', unless the rule is for another plugin.")
                        .with(isOffered(name) ? Diagnostic.Outlook.FIRM : Diagnostic.Outlook.UNCONFIRMED));
            }
        }
        if (isOffered(name)) {
            return;
        }
        Optional<PluginOffer> known = KnownPlugins.all().stream()
                .filter(plugin -> plugin.source().equals(name))
                .findFirst();
        if (foreign && known.isEmpty()) {
            return;
        }
        List<String> sources = Stream.concat(
                        Stream.of(BuiltIns.SYSCALL),
                        Stream.concat(counted(), KnownPlugins.all().stream()).map(PluginOffer::source))
                .toList();
        diagnostics.add(known.map(plugin -> undeclared(
                        source.diagnostic(FindingId.RULES_UNDECLARED_PLUGIN, "is for the source " + name, ""), plugin))
                .orElseGet(() -> source.diagnostic(
                                FindingId.RULES_UNKNOWN_SOURCE,
                                "is for the source '" + name
                                        + "', which no plugin that fpub knows offers, and Falco skips such a rule",
                                Spelling.hint(name, sources)
                                        .orElse(
                                                "List its plugin under required_plugin_versions, or give that with --plugin."))
                        .about(name)));
    }

    /** What a diagnostic in a rule, or in a macro that it uses, means for the load. Empty if there is nothing to report. */
    Optional<Diagnostic> diagnose(TextDiagnostic inText, SourceText text, String source, Provenance.Extent extent) {
        Diagnostic diagnostic = Diagnostic.of(inText, text);
        return switch (inText.kind()) {
            case PLUGIN_USE ->
                KnownPlugins.named(inText.subject())
                        .filter(plugin -> !declared.contains(plugin.name()) && !isReplaced(plugin, source))
                        .map(plugin -> undeclared(diagnostic, plugin));
            case DEPRECATED -> Optional.of(diagnostic.about(inText.subject()));
            case UNKNOWN_FIELD ->
                inText.isError() ? unknownField(inText.subject(), diagnostic, source, extent) : Optional.of(diagnostic);
            case UNKNOWN_EVENT ->
                Optional.of(
                        inText.versions().covers(Feature.MODELLED)
                                        && !opaqueFor(source).isEmpty()
                                ? diagnostic.doubted()
                                : withSeverityFor(diagnostic, source, extent));
            default -> Optional.of(withSeverityFor(diagnostic, source, extent));
        };
    }

    /** Falco skips a rule whose source is not there, so what is wrong in one is not sure to stop it. */
    Diagnostic withSeverityFor(Diagnostic diagnostic, String source, Provenance.Extent extent) {
        if (isAbsent(source)) {
            return diagnostic.on(FalcoVersions.NONE);
        }
        boolean certain = isOffered(source)
                && (extent != Provenance.Extent.AMENDS_UNKNOWN || diagnostic.outlook() == Diagnostic.Outlook.FIRM);
        return diagnostic.isError() && !certain ? diagnostic.doubted() : diagnostic;
    }

    /** Whether a plugin at hand has fields that start as this one does. Its list of those is complete. */
    private boolean isOfPluginAtHand(String field) {
        return !BuiltIns.hasOwnPrefix(field)
                && deployment.plugins().offers().stream().anyMatch(plugin -> plugin.hasPrefixOf(field));
    }

    private Optional<Diagnostic> unknownField(
            String field, Diagnostic diagnostic, String source, Provenance.Extent extent) {
        if (isOfPluginAtHand(field)) {
            return Optional.of(
                    deployment.plugins().offers().stream()
                                    .anyMatch(plugin -> plugin.fields().containsKey(field))
                            ? withSeverityFor(diagnostic, source, extent)
                            : diagnostic.with(Diagnostic.Outlook.FIRM));
        }
        if (field.startsWith("static.") && config().isWhole()) {
            return Optional.of(withSeverityFor(
                    diagnostic.saying(
                            diagnostic.message(),
                            Spelling.hint(field, config().staticFields().keySet())
                                    .orElse(
                                            "Define it under `static_fields` in falco.yaml, which came with Falco 0.42.")),
                    source,
                    extent));
        }
        Optional<String> unloaded = unloadedOwner(field, source);
        if (unloaded.isPresent()) {
            return Optional.of(withSeverityFor(
                    diagnostic
                            .about(unloaded.get())
                            .saying(
                                    diagnostic.place().node().owner() + " uses " + field + ", a field of the plugin "
                                            + unloaded.get() + ", which this Falco does not load",
                                    KnownPlugins.howToLoad(unloaded.get())),
                    source,
                    extent));
        }
        boolean builtIn = !BuiltIns.field(field).isEmpty();
        if (builtIn && source.equals(BuiltIns.SYSCALL)) {
            return Optional.of(withSeverityFor(diagnostic, source, extent));
        }
        List<String> unknown = opaqueFor(source);
        if (!isOffered(source)
                && !builtIn
                && KnownPlugins.all().stream()
                        .noneMatch(plugin -> plugin.serves(source) && plugin.hasPrefixOf(field))) {
            // The finding about the source says all there is to say.
            return Optional.empty();
        }
        if (BuiltIns.hasOwnPrefix(field)) {
            return Optional.of(
                    asksForNewerContainerPlugin(field)
                            ? diagnostic.doubted()
                            : withSeverityFor(diagnostic, source, extent));
        }
        if (!unknown.isEmpty() && documented.stream().noneMatch(plugin -> plugin.hasPrefixOf(field))) {
            return Optional.of(diagnostic
                    .as(FindingId.RULES_UNCHECKED)
                    .about("fields")
                    .on(Feature.MODELLED)
                    .saying(
                            diagnostic.place().node().owner() + " uses the field " + field + ", which may be one of "
                                    + String.join(" or ", unknown) + "'s",
                            "Give the plugin's binary with --plugin to have its fields checked."));
        }
        boolean mayBeNew = !unknown.isEmpty()
                || documented.stream()
                        .anyMatch(plugin -> plugin.serves(source)
                                && (plugin.hasPrefixOf(field) || plugin.source().equals(source)));
        return Optional.of(mayBeNew ? diagnostic.doubted() : withSeverityFor(diagnostic, source, extent));
    }

    /** The known plugin that would offer the field, if Falco loaded it. */
    private Optional<String> unloadedOwner(String field, String source) {
        if (!config().isWhole() || !opaqueFor(source).isEmpty()) {
            return Optional.empty();
        }
        return new Vocabulary(source, List.of(), Set.of(), /* isClosed= */ false)
                .field(field).stream()
                        .filter(known ->
                                known.versions().overlaps(deployment.falco().known()))
                        .map(Field::plugin)
                        .filter(plugin -> !plugin.isEmpty() && !declared.contains(plugin))
                        .findFirst();
    }

    private boolean asksForNewerContainerPlugin(String field) {
        Optional<Triple> newest =
                KnownPlugins.named(BuiltIns.CONTAINER_PLUGIN).flatMap(plugin -> Triple.leading(plugin.version()));
        return BuiltIns.hasContainerPrefix(field)
                && required.stream()
                        .filter(need -> need.name().equals(BuiltIns.CONTAINER_PLUGIN))
                        .flatMap(need -> Triple.leading(need.version()).stream())
                        .anyMatch(asked -> !newest.orElseThrow().meets(asked));
    }

    private boolean isOffered(String source) {
        return source.equals(BuiltIns.SYSCALL)
                || counted()
                        .anyMatch(plugin -> plugin.source().equals(source)
                                || plugin.otherSources().contains(source))
                || opaque.stream().anyMatch(name -> KnownPlugins.named(name).isEmpty());
    }

    /**
     * Whether another plugin that the rules count on may be what offers the known one's source, and its fields with it.
     */
    private boolean isReplaced(PluginOffer known, String source) {
        return known.source().equals(source)
                && isOffered(source)
                && deployment.plugins().offers().stream()
                        .noneMatch(plugin -> plugin.name().equals(known.name()));
    }

    private List<String> opaqueFor(String source) {
        return opaque.stream()
                .filter(name -> KnownPlugins.named(name)
                        .map(plugin -> plugin.serves(source))
                        .orElse(true))
                .toList();
    }

    private Stream<PluginOffer> counted() {
        return Stream.concat(
                deployment.plugins().offers().stream(),
                declared.stream().flatMap(name -> KnownPlugins.named(name).stream()));
    }

    private static Diagnostic undeclared(Diagnostic use, PluginOffer plugin) {
        return use.about(plugin.name())
                .on(Feature.MODELLED)
                .saying(
                        use.message() + " of the plugin " + plugin.name()
                                + ", which the rules do not require, so falcoctl does not install it",
                        "Add '- name: " + plugin.name() + "' with 'version: "
                                + (plugin.version().isEmpty() ? "X.Y.Z" : plugin.version())
                                + "' under required_plugin_versions.");
    }
}
