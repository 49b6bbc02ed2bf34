package dev.fpub.publishing.project;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.publishing.artifact.ArtifactType;
import java.util.ArrayList;
import java.util.List;

/** Finds the keys about an artifact's needs that have no effect, so that none is ignored in silence. */
public final class IdleSettings {
    private IdleSettings() {}

    /** A sentence for each. */
    public static List<String> of(Component component, Project project) {
        ArtifactSpec.Relations relations = component.spec().relations();
        DependencyPolicy policy = component.dependencyPolicy();
        String pairing = ArtifactSpec.pairingKey(component.type());
        List<String> sentences = new ArrayList<>();
        if (relations.emptyKeys().contains("depends-on") && policy != DependencyPolicy.LISTED) {
            sentences.add("`depends-on: []` removes no dependency; to publish none, write `dependencies: listed`");
        }
        if (relations.emptyKeys().contains("requires")) {
            sentences.add("`requires: []` removes no requirement, since that key only adds to what the files state");
        }
        if (relations.paired().isPresent() && policy != DependencyPolicy.DERIVED) {
            sentences.add("`" + pairing + "` has no effect with `dependencies: " + policy + "`");
        } else if (relations.paired().isPresent()
                && component.plugin().isEmpty()
                && project.rulesOf(component).isEmpty()) {
            sentences.add("`" + pairing + "` has no effect, since the project has no "
                    + (component.type() == ArtifactType.PLUGIN ? "rules" : "plugin") + " for "
                    + component.likelyName());
        }
        List<Need> published =
                component.statedDependencies().stream().map(Dependency::need).toList();
        relations.needs().dependencies().stream()
                .filter(listed -> !published.contains(listed.need()))
                .forEach(listed -> sentences.add("`depends-on` has " + listed.need()
                        + ", but a higher version is stated too, and that one is published"));
        return sentences.stream()
                .map(sentence -> component.spec().location().prefix() + sentence)
                .toList();
    }
}
