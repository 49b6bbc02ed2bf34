package dev.fpub.publishing.setup;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.ChartKeys;
import dev.fpub.lang.source.RulesFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What Helm is given: values in the order in which it merges them, and the chart's version or range if anything names it.
 *
 * @param source the file that says so
 * @param findings what could not be read or found
 */
record HelmRelease(SourceTree.Source source, List<Setting> values, Optional<Setting> chart, List<Finding> findings) {
    private static final String CHART_NAME = "falco";

    /** Files of values. A Chart.yaml or a kustomization.yaml beside the first tells the chart's version. */
    static HelmRelease ofFiles(List<SourceTree.Source> files, SourceTree tree) {
        Builder release = new Builder(files.get(0), tree);
        if (!release.readChartIn(files.get(0).path().resolveSibling(""))) {
            tree.file(files.get(0).path().resolveSibling("kustomization.yaml"))
                    .flatMap(beside -> Setting.of(
                                    beside.file(), beside.file().yaml().mapping())
                            .get("helmCharts")
                            .named(CHART_NAME))
                    .ifPresent(chart -> release.pin(chart.get("version")));
        }
        files.forEach(file -> release.add(file.file()));
        return release.build();
    }

    /** Flux takes {@code valuesFrom} in order, and then {@code values}. Empty if the release is of another chart. */
    static Optional<HelmRelease> ofFlux(Resource resource, Cluster cluster) {
        Builder release = new Builder(resource.source(), cluster.tree());
        Setting spec = resource.spec();
        Setting origin = spec.get("chartRef").isPresent()
                ? cluster.find(
                                spec.get("chartRef.kind").text(),
                                spec.get("chartRef.name").text(),
                                resource.source())
                        .map(Resource::spec)
                        .orElse(spec.get("chartRef"))
                : spec.get("chart.spec");
        Optional<String> name = Stream.of("chart", "url")
                .map(key -> origin.get(key).text())
                .filter(text -> !text.isEmpty())
                .findFirst();
        if (name.filter(chart -> !isFalco(chart)).isPresent()) {
            if (!hasSubchart(spec.get("values"))) {
                return Optional.empty();
            }
        } else {
            Stream.of("version", "ref.tag", "ref.semver")
                    .map(origin::get)
                    .filter(Setting::isPresent)
                    .findFirst()
                    .ifPresent(release::pin);
        }
        for (Setting from : spec.get("valuesFrom").items()) {
            String target = from.get("targetPath").text();
            Optional<Cluster.Datum> datum = cluster.data(
                            from.get("kind").text(), from.get("name").text(), resource.source())
                    .map(files -> files.get(from.get("valuesKey").textOr("values.yaml")));
            if (datum.isPresent() && target.isEmpty()) {
                release.add(datum.get().file());
            } else if (datum.isPresent()) {
                release.set(target, from.saying(datum.get().file().text().strip()));
            } else if (target.isEmpty() || ChartTemplates.bearsOnRules(target)) {
                release.missing(
                        from,
                        "the " + from.get("kind").text() + " "
                                + from.get("name").text());
            } else {
                release.set(target, from.saying("unseen"));
            }
        }
        release.add(spec.get("values"));
        return Optional.of(release.build());
    }

    /** Argo takes {@code valueFiles}, then {@code valuesObject} or else {@code values}, and then {@code parameters}. */
    static List<HelmRelease> ofArgo(Resource resource, SourceTree tree) {
        Setting spec = resource.is("ApplicationSet") ? resource.spec().get("template.spec") : resource.spec();
        List<HelmRelease> releases = new ArrayList<>();
        for (Setting source :
                spec.get("sources").isPresent() ? spec.get("sources").items() : List.of(spec.get("source"))) {
            Builder release = new Builder(resource.source(), tree);
            Setting helm = source.get("helm");
            Optional<Path> folder = Optional.of(source.get("path"))
                    .filter(Setting::isPresent)
                    .map(path -> tree.top().resolve(path.text()));
            if (isFalco(source.get("chart").text())) {
                release.pin(source.get("targetRevision"));
            } else if (folder.filter(release::readChartIn).isPresent()) {
                tree.file(folder.get().resolve("values.yaml")).ifPresent(file -> release.add(file.file()));
            } else if (!isFalco(source.get("path").text())
                    && !hasSubchart(helm.get("valuesObject"))
                    && (source.get("chart").isPresent() || folder.isPresent() || !helm.isPresent())) {
                continue;
            }
            for (Setting name : helm.get("valueFiles").items()) {
                // A name such as $values/falco.yaml starts at the top of another source, which is most often this
                // repository.
                Optional<Path> path = name.text().startsWith("$")
                        ? Optional.of(tree.top().resolve(name.text().replaceFirst("^[^/]*/+", "")))
                        : folder.map(start -> start.resolve(name.text()));
                release.addFile(name, path);
            }
            if (helm.get("valuesObject").isPresent() || !helm.get("values").is(Setting.Shape.TEXT)) {
                release.add(helm.get("valuesObject"));
            } else {
                release.add(helm.get("values").asFile("values.yaml"));
            }
            helm.get("parameters")
                    .items()
                    .forEach(parameter -> release.set(
                            parameter.get("name").text(),
                            parameter.get("value").saying(parameter.get("value").text())));
            helm.get("fileParameters")
                    .items()
                    .forEach(parameter ->
                            release.missing(parameter, parameter.get("path").text()));
            releases.add(release.build());
        }
        return releases;
    }

    /** Kustomize takes {@code valuesFile}, then {@code valuesInline}, and then {@code additionalValuesFiles}. */
    static Optional<HelmRelease> ofKustomization(Resource resource, SourceTree tree) {
        return resource.body().get("helmCharts").named(CHART_NAME).map(chart -> {
            Builder release = new Builder(resource.source(), tree);
            Consumer<Setting> addFile = name ->
                    release.addFile(name, Optional.of(resource.source().path().resolveSibling(name.text())));
            release.pin(chart.get("version"));
            chart.get("valuesFile").oneOrMany().forEach(addFile);
            release.add(chart.get("valuesInline"));
            Setting merge = chart.get("valuesMerge");
            if (!merge.textOr("override").equals("override")) {
                release.missing(merge, "`valuesMerge: " + merge.text() + "`");
            }
            chart.get("additionalValuesFiles").items().forEach(addFile);
            return release.build();
        });
    }

    boolean reads(SourceTree.Source file) {
        return values.stream()
                .anyMatch(each -> RealPath.of(Path.of(each.location().file())).equals(file.path()));
    }

    /** With more values over its own. */
    HelmRelease under(HelmRelease later) {
        return new HelmRelease(
                source,
                Stream.concat(values.stream(), later.values.stream()).toList(),
                chart.or(later::chart),
                Stream.concat(findings.stream(), later.findings.stream()).toList());
    }

    private static boolean isFalco(String chart) {
        return chart.replaceFirst("/+$", "").replaceFirst(".*/", "").equals(CHART_NAME);
    }

    private static boolean hasSubchart(Setting values) {
        return values.node().flatMap(node -> ChartKeys.subchart(node.yaml())).isPresent();
    }

    private static final class Builder {
        private final SourceTree.Source source;
        private final SourceTree tree;
        private final List<Setting> values = new ArrayList<>();
        private final List<Finding> findings = new ArrayList<>();
        private Optional<Setting> chart = Optional.empty();
        private Optional<String> subchart = Optional.empty();
        private boolean isChartKnown;

        Builder(SourceTree.Source source, SourceTree tree) {
            this.source = source;
            this.tree = tree;
        }

        /** For a source that is Falco's chart itself. */
        void pin(Setting version) {
            isChartKnown = true;
            chart = Optional.of(version).filter(Setting::isPresent);
        }

        /** Returns whether the folder has Falco's chart, or one that depends on it. */
        boolean readChartIn(Path folder) {
            tree.file(folder.resolve("Chart.yaml"))
                    .map(file -> Setting.of(file.file(), file.file().yaml().mapping()))
                    .ifPresent(described -> {
                        Optional<Setting> dependency =
                                described.get("dependencies").named(CHART_NAME);
                        subchart = dependency.map(found -> found.get("alias").textOr(CHART_NAME));
                        dependency
                                .or(() -> Optional.of(described)
                                        .filter(own -> own.get("name").text().equals(CHART_NAME)))
                                .ifPresent(found -> pin(found.get("version")));
                    });
            return isChartKnown;
        }

        void addFile(Setting name, Optional<Path> path) {
            path.filter(file -> file.normalize().startsWith(tree.top()))
                    .flatMap(tree::file)
                    .ifPresentOrElse(file -> add(file.file()), () -> missing(name, name.text()));
        }

        void add(RulesFile file) {
            file.syntaxError().ifPresent(error -> {
                throw Failure.of(error);
            });
            for (Yaml document : file.yaml().documents()) {
                if (!(document instanceof Yaml.Mapping)) {
                    throw FindingId.HELM_REFUSES.failure(
                            file.location(document.line()),
                            "Helm's values are keys and values, but this is not",
                            "Give a file of values. A rules file needs no --values.");
                }
                warnOfRepeats(file, document);
                add(Setting.of(file, document.keepingLast()));
            }
        }

        void add(Setting given) {
            if (!isChartKnown && subchart.isEmpty()) {
                subchart = given.node().flatMap(node -> ChartKeys.subchart(node.yaml()));
            }
            Optional.of(subchart.map(given::field).orElse(given))
                    .filter(own -> own.is(Setting.Shape.MAP))
                    .ifPresent(values::add);
        }

        /** As --set does. An index in the path changes a list of the values so far. */
        void set(String path, Setting value) {
            Setting merged = values.stream()
                    .reduce((earlier, later) -> later.over(earlier))
                    .orElse(value.field(""));
            values.add(merged.with(
                    subchart.map(name -> path.replaceFirst("^" + Pattern.quote(name) + "\\.", ""))
                            .orElse(path),
                    value));
        }

        void missing(Setting reference, String what) {
            findings.add(FindingId.DEPLOYMENT_UNCHECKED.at(
                    reference.location(),
                    "Helm also gets values from " + what + ", which fpub cannot find or read",
                    "Give fpub that file too, or what `helm template` prints."));
        }

        private void warnOfRepeats(RulesFile file, Yaml node) {
            if (node instanceof Yaml.Mapping mapping) {
                mapping.repeatedField()
                        .ifPresent(again -> findings.add(FindingId.VALUES_IGNORED.at(
                                file.location(requireNonNull(mapping.fields().get(again.key()))
                                        .line()),
                                "Helm ignores all that is under this '" + again.key()
                                        + "', since the key comes again on line "
                                        + file.location(again.line()).line(),
                                "Put both under one key.")));
                mapping.written().forEach(field -> warnOfRepeats(file, field.value()));
            }
        }

        HelmRelease build() {
            return new HelmRelease(source, values, chart, findings);
        }
    }
}
