package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.List;

/** What a .goreleaser.yaml says of its builds. A project may have one for each architecture. */
record GoReleaserFile(List<Yaml> builds) {
    static GoReleaserFile read(Path file) {
        Yaml top = YamlFile.read(file.toString(), Content.of(file), Failure.Kind.USAGE)
                .mapping();
        List<Yaml> builds = top.get("builds").items();
        return new GoReleaserFile(builds.isEmpty() ? List.of(top.get("build")) : builds);
    }

    /** The platforms that Falco runs on, among those of the builds. GoReleaser's default has both. */
    List<Platform> platforms() {
        return Build.USUAL_PLATFORMS.stream()
                .filter(platform -> builds.stream().anyMatch(each -> has(each, platform.architecture())))
                .toList();
    }

    private static boolean has(Yaml each, String architecture) {
        if (each.get("targets").isPresent()) {
            return each.get("targets").texts().stream()
                    .anyMatch(target -> target.startsWith("linux_" + architecture) || target.startsWith("go_"));
        }
        boolean isIgnored = each.get("ignore").items().stream()
                .anyMatch(ignored ->
                        List.of("", "linux").contains(ignored.get("goos").text())
                                && List.of("", architecture)
                                        .contains(ignored.get("goarch").text()));
        return !isIgnored
                && !each.get("skip").isTrue()
                && lists(each.get("goos"), "linux")
                && lists(each.get("goarch"), architecture);
    }

    private static boolean lists(Yaml list, String word) {
        return !list.isPresent() || list.texts().contains(word);
    }
}
