package dev.fpub.support;

import java.nio.file.Path;

/** A git repository, made with the real git. */
public record Repo(Path root) {
    public static Repo empty(Path root) {
        Repo repo = new Repo(root);
        repo.write(".gitignore", "*.so\n");
        repo.git("init -q -b main");
        return repo;
    }

    /** The Falco guide's layout, committed but not tagged. */
    public static Repo guide(Path root, String pluginVersion) {
        Repo repo = empty(root).plugin("VERSION=\"" + pluginVersion + "\"");
        repo.write("rules/demo_rules.yaml", Samples.RULES)
                .write("LICENSE", "Apache License\nVersion 2.0, January 2004\n");
        repo.git("remote add origin https://user:hunter2@github.com/Acme/Demo-Plugin.git");
        return repo.commit();
    }

    public Repo write(String path, String text) {
        Samples.write(root.resolve(path), text);
        return this;
    }

    public Repo plugin(String definitions) {
        return copy(Samples.plugin(definitions), "libdemo.so");
    }

    public Repo copy(Path file, String path) {
        Samples.write(root.resolve(path), Samples.bytes(file));
        return this;
    }

    public Repo commit() {
        git("add -A");
        git("commit -q --allow-empty -m change");
        return this;
    }

    public Repo tag(String name) {
        git("tag", name);
        return this;
    }

    public String git(Object... parts) {
        return Shell.in(root)
                .run("git -c user.name=test -c user.email=test@example.com", Shell.words(parts))
                .ok()
                .out()
                .strip();
    }

    public String read(String path) {
        return Samples.text(root.resolve(path));
    }

    /** A project's registry is often a public host, which {@code init} would ask, so a proxy that is not there stands before those. */
    public Run fpub(Object... parts) {
        return Fpub.PLAIN.with("HTTPS_PROXY", "http://127.0.0.1:1").run(Shell.words(parts), "-C", root);
    }
}
