package dev.fpub.support;

import java.nio.file.Path;
import java.util.List;

/** A plugin's repository that publishes into the layouts in {@code out}, beside it. */
public record Releaser(Repo repo, Path out) {
    public static final String PLUGIN = "r.example/prod/plugin/demo";
    public static final String RULES = "r.example/prod/ruleset/demo";

    /** {@code settings} continues its fpub.yaml. */
    public static Releaser in(Path folder, String settings) {
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0")
                .write("fpub.yaml", "registry: r.example/prod\n" + settings)
                .commit();
        return new Releaser(repo, folder.resolve("out"));
    }

    public Run fpub(Object... parts) {
        return repo.fpub(Shell.words(parts), "--layout", out);
    }

    public Run json(Object... parts) {
        return fpub(Shell.words(parts), "--format json");
    }

    /** Builds the plugin at the version, commits, tags and pushes. */
    public Run release(String version, Object... more) {
        repo.plugin("VERSION=\"" + version + "\"").commit().tag(version);
        return json("push", Shell.words(more)).ok();
    }

    public Releaser withoutBuild() {
        Shell.in(repo.root()).run("rm libdemo.so").ok();
        return this;
    }

    /** The version that a reference leads to. */
    public String versionAt(String reference) {
        return json("inspect", reference).ok().json().get("version").text();
    }

    public List<String> dependenciesAt(String reference) {
        return json("inspect", reference).ok().json().get("dependencies").items().stream()
                .map(need -> need.get("name").text() + ":" + need.get("version").text())
                .toList();
    }
}
