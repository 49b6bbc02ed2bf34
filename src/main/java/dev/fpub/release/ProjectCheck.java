package dev.fpub.release;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import dev.fpub.check.IndexCheck;
import dev.fpub.check.PluginCheck;
import dev.fpub.check.RulesCheck;
import dev.fpub.contents.Contents;
import dev.fpub.index.Index;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.project.Component;
import dev.fpub.project.Destinations;
import dev.fpub.project.NeedsResolver;
import dev.fpub.project.Project;
import dev.fpub.project.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Everything that can be found about a project's components without a registry. */
public record ProjectCheck(Project project, Versions versions, Destinations destinations, List<Need> requires) {
    public List<Finding> findings(List<Component> components) {
        components.forEach(Component::prepare);
        List<Finding> findings = new ArrayList<>();
        for (Component component : components) {
            try {
                findings.addAll(component.type() == ArtifactType.PLUGIN ? plugin(component) : rules(component));
            } catch (Failure failure) {
                findings.add(failure.findingOrThrow());
            }
        }
        Index index = project.index();
        findings.addAll(index.findings());
        components.forEach(component -> destinations
                .find(component)
                .ifPresent(repository -> findings.addAll(IndexCheck.findings(
                        index,
                        component.name(),
                        component.type(),
                        repository,
                        destinations.explicit().isPresent()))));
        return findings;
    }

    private List<Finding> plugin(Component plugin) {
        PluginCheck check = new PluginCheck(
                Optional.of(plugin.name()),
                versions.of(plugin),
                new NeedsResolver(project, versions, requires).requirements(plugin),
                plugin.spec().maxGlibc());
        List<Finding> findings = new ArrayList<>(check.findings(plugin.contents()));
        findings.addAll(check.apiKnown(plugin.contents()));
        return findings;
    }

    private List<Finding> rules(Component component) {
        List<Finding> findings = new ArrayList<>();
        component.contents().rules().ifPresent(rules -> {
            findings.addAll(RulesCheck.alone(rules, component.contents().location()));
            project.pluginOf(component).ifPresent(plugin -> {
                Optional<Contents> built =
                        Optional.of(plugin).filter(Component::isBuilt).map(Component::contents);
                versions.of(plugin)
                        .or(() -> built.flatMap(Contents::info).flatMap(info -> Version.tolerant(info.version())))
                        .ifPresent(version -> findings.addAll(RulesCheck.needs(rules, plugin.name(), version)));
                built.ifPresent(contents -> findings.addAll(RulesCheck.against(rules, contents)));
            });
        });
        return findings;
    }
}
