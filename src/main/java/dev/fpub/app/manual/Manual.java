package dev.fpub.app.manual;

import dev.fpub.app.cli.CommandPage;
import dev.fpub.app.cli.Commands;
import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.Resources;
import java.nio.file.Path;

/** Writes the package's {@code share} folder. The build runs it. */
public final class Manual {
    private Manual() {}

    public static void main(String[] arguments) {
        Path share = Path.of(arguments[0]);
        write(share.resolve("man/man1/fpub.1"), ManPages.overview());
        Commands.names()
                .forEach(name ->
                        write(share.resolve("man/man1/fpub-" + name + ".1"), ManPages.page(CommandPage.of(name))));
        write(share.resolve("bash-completion/completions/fpub"), Completions.bash());
        write(share.resolve("zsh/site-functions/_fpub"), Completions.zsh());
        write(share.resolve("fpub/fpub.schema.json"), Resources.text("fpub.schema.json"));
    }

    private static void write(Path file, String text) {
        AtomicFile.replace(file, Content.of(text));
    }
}
