package dev.fpub.app.report;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.list.Inventory;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.Component;
import dev.fpub.registry.oci.Platform;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The artifacts that {@code fpub list} prints. */
public record ListResult(Inventory inventory) implements Result {
    @Override
    public JsonObject toJson() {
        return new JsonObject()
                .put("artifacts", inventory.artifacts(), this::toJson)
                .put("builds", matrix());
    }

    /** A job for each plugin and platform. */
    public List<JsonObject> matrix() {
        return inventory.builds().stream()
                .flatMap(build -> build.platforms().stream()
                        .map(platform -> new JsonObject()
                                .put("name", build.plugin().likelyName())
                                .put("arch", platform.architecture())
                                .put("image", build.image())
                                .put("tool", build.sources().tool().name().toLowerCase(Locale.ROOT))
                                .put("go", build.sources().goModule().orElse(""))
                                .put("folder", build.folder())
                                .put("build", build.command())
                                .put("library", build.library(platform).orElse(""))))
                .toList();
    }

    private JsonObject toJson(Component component) {
        Optional<Build> build = inventory.build(component);
        return new JsonObject()
                .put("name", component.likelyName())
                .put("type", component.type())
                .put("version", inventory.version(component))
                .put("folder", inventory.folder(component))
                .put("build", build.map(Build::command))
                .put("image", build.map(Build::image))
                .put("platforms", build.map(Build::platforms).orElse(List.of()));
    }

    @Override
    public List<String> lines() {
        int width = inventory.artifacts().stream()
                .mapToInt(component -> component.likelyName().length())
                .max()
                .orElse(1);
        return inventory.artifacts().stream()
                .map(component -> String.format(
                                Locale.ROOT,
                                "%-" + width + "s  %-9s  %s",
                                component.likelyName(),
                                component.type(),
                                inventory.folder(component))
                        + inventory
                                .build(component)
                                .map(build -> "  "
                                        + build.platforms().stream()
                                                .map(Platform::toString)
                                                .collect(joining(",")) + "  " + build.command())
                                .orElse(""))
                .toList();
    }
}
