package dev.fpub.publishing.startup;

import dev.fpub.base.problem.Finding;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.plugin.Variables;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What came of starting a deployment.
 *
 * @param plugins the loaded ones that fpub has a build of
 * @param installed the artifacts that were put on the node
 */
public record Startup(LoadedRules rules, List<HostedPlugin> plugins, List<Delivered> installed) {
    /** Goes through a start in Falco's order, and on after each error. {@code extra} are loaded after the deployment's own files. */
    public static Startup of(Setup setup, Supply supply, List<HostedPlugin> atHand, List<RulesFile> extra) {
        List<Finding> findings = new ArrayList<>(setup.findings());
        FalcoVersion release = setup.release();
        Disk disk = setup.disk().copy();
        NodeInstall install = new NodeInstall(setup, supply, disk, findings::add);
        List<Delivered> installed = install.run();
        boolean mayLackFiles = !install.isComplete() || supply.base().isPresent();

        Arguments arguments = Arguments.parse(setup.arguments(), release, findings::add);
        ConfigFiles configFiles = new ConfigFiles(disk, new Variables(setup.variables()), findings::add);
        Setting config = configFiles.read(arguments, setup.location());
        new ConfigCheck(config, release, findings::add).run();

        RulesPaths paths = new RulesPaths(disk, config, arguments, findings::add);
        supply.base().ifPresent(base -> paths.standIn(base, setup));
        List<LoadedFile> order = Stream.concat(
                        paths.load(mayLackFiles || !configFiles.isWhole()).stream(),
                        extra.stream().map(file -> LoadedFile.of(file, Node.Origin.OWN)))
                .toList();

        LoadedPlugins plugins = new LoadedPlugins(config, atHand, findings::add);
        plugins.load(disk, mayLackFiles);
        if (!configFiles.isWhole()
                || (!config.get("load_plugins").isPresent()
                        && disk.unseenAt(Setup.PLUGINS_FOLDER).isPresent())) {
            plugins.assumeMore();
        }
        plugins.meet(
                RulesFiles.of(order.stream()
                                .flatMap(file -> file.parts().stream())
                                .toList())
                        .dependencies()
                        .stream()
                        // The loader says that an older Falco has no such plugin.
                        .filter(entry -> !entry.need().isShipped()
                                || Feature.CONTAINER_PLUGIN.having().contains(release))
                        .toList());
        setup.daemonSet().ifPresent(kind -> plugins.warnOfSourcesOnEveryNode());

        FalcoConfig settings = new RuleSettings(config, arguments, release, plugins, findings::add).read();
        LoadedRules loaded = Deployment.of(order, install.isComplete() && paths.isComplete())
                .with(new Plugins(plugins.offers(), Map.of(), List.of()))
                .with(settings)
                .on(setup.falco())
                .load(setup.location());
        if (loaded.verdict().obstacles().isEmpty()) {
            findings.addAll(new IdleRules(loaded, release).findings());
        }
        LoadedRules started = loaded.started(findings, finding -> onOwnLine(finding, installed));
        // Without all of its rules a deployment can be seen to fail, but never to pass.
        if (started.verdict().obstacles().isEmpty() && install.outage().isPresent()) {
            throw install.outage().get();
        }
        return new Startup(started, plugins.hosted(), installed);
    }

    /** A fault in rules that were fetched is shown on the line that asks for them. */
    private static Finding onOwnLine(Finding finding, List<Delivered> installed) {
        return installed.stream()
                .filter(artifact -> artifact.files().values().stream()
                        .anyMatch(file -> file instanceof Disk.Text text
                                && text.loaded().get(0).origin() == Node.Origin.BASE
                                && text.first()
                                        .yaml()
                                        .name()
                                        .equals(finding.location().file())))
                .findFirst()
                .map(artifact -> new Finding(
                        finding.id(),
                        finding.severity(),
                        artifact.location(),
                        "in " + finding.location() + ", " + finding.message(),
                        finding.fix()))
                .orElse(finding);
    }
}
