package dev.fpub;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.fpub.contents.ContentReader;
import dev.fpub.files.Content;
import dev.fpub.files.RealPath;
import dev.fpub.files.SharedFile;
import dev.fpub.index.Index;
import dev.fpub.main.Main;
import dev.fpub.oci.BlobSource;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import dev.fpub.plugin.PluginLoader;
import dev.fpub.problem.Log;
import dev.fpub.publish.BlobOrigin;
import dev.fpub.publish.Plan;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagTarget;
import dev.fpub.support.Samples;
import dev.fpub.tasks.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    @Test
    void importsPointUpTheTableInTheDocs() {
        List<String> order = Pattern.compile("(?m)^\\| `(\\w+)` \\|")
                .matcher(Samples.text(Path.of("docs/architecture.md")))
                .results()
                .map(row -> "dev.fpub." + row.group(1))
                .toList();
        assertThat(CLASSES.stream().map(type -> type.getPackageName()).distinct())
                .containsExactlyInAnyOrderElementsOf(order);
        for (int i = 0; i < order.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(order.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(order.subList(i + 1, order.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "land.oras..,http",
        "tools.jackson..,yaml",
        "com.google.re2j..,condition",
        "org.semver4j..,artifact",
        "org.apache.commons.compress..,artifact",
        "org.apache.commons.io..,files artifact",
        "com.sun.jna..,plugin",
        "org.bouncycastle..,signing",
        "picocli..,cli",
        "org.eclipse.jgit..,git training"
    })
    void eachLibraryStaysInItsPackage(String library, String owners) {
        noClasses()
                .that()
                .resideOutsideOfPackages(Stream.of(owners.split(" "))
                        .map(name -> "dev.fpub." + name)
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void onlyTheGithubPackageNamesAGithubVariable() {
        Pattern variable = Pattern.compile("\"GITHUB_\\w*\"|\\$\\{?GITHUB_");
        assertThat(Samples.filesIn(Path.of("src/main/java")))
                .filteredOn(file -> variable.matcher(Samples.text(file)).find())
                .isNotEmpty()
                .allMatch(file -> file.getParent().endsWith("github"));
    }

    @Test
    void checksOpenNoFileAndAskNoStore() {
        noClasses()
                .that()
                .resideInAPackage("dev.fpub.check")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        Files.class,
                        Content.class,
                        SharedFile.class,
                        RealPath.class,
                        Store.class,
                        Stores.class,
                        BlobSource.class,
                        Program.class,
                        PluginLoader.class,
                        ContentReader.class,
                        Log.class)
                .orShould()
                .callMethod(Index.class, "read", Path.class)
                .check(CLASSES);
    }

    @Test
    void aPlanHoldsNoConnection() {
        Set<JavaClass> reached = new HashSet<>();
        collectFieldTypes(CLASSES.get(Plan.class), reached);
        assertThat(reached)
                .contains(CLASSES.get(BlobOrigin.Copied.class), CLASSES.get(TagTarget.class))
                .noneMatch(type -> type.isAssignableTo(BlobSource.class)
                        || type.isAssignableTo(Stores.class)
                        || type.isAssignableTo(TagReader.class));
    }

    private static void collectFieldTypes(JavaClass type, Set<JavaClass> reached) {
        if (type.getPackageName().startsWith("dev.fpub") && reached.add(type)) {
            type.getSubclasses().forEach(subtype -> collectFieldTypes(subtype, reached));
            type.getFields()
                    .forEach(field -> field.getAllInvolvedRawTypes().forEach(held -> collectFieldTypes(held, reached)));
        }
    }

    @Test
    void onlyMainAsksTheProcessForItsEnvironmentAndItsStreams() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(Main.class)
                .should()
                .callMethod(System.class, "getenv")
                .orShould()
                .callMethod(System.class, "getenv", String.class)
                .orShould()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLASSES);
    }
}
