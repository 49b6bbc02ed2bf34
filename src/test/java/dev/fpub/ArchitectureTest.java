package dev.fpub;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.fpub.app.main.Main;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Program;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.host.PluginProbe;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.publish.BlobOrigin;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import dev.fpub.support.Samples;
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
        List<String> order = Pattern.compile("(?m)^\\| `(\\w+\\.\\w+)` \\|")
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
    @CsvSource({"lang,registry", "registry,lang"})
    void theCompilerAndTheRegistryKnowNothingOfEachOtherOrOfPublishing(String wing, String other) {
        noClasses()
                .that()
                .resideInAPackage("dev.fpub." + wing + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.fpub." + other + "..", "dev.fpub.publishing..")
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "land.oras..,registry.http",
        "tools.jackson..,base.yaml",
        "org.snakeyaml..,base.yaml",
        "com.google.re2j..,lang.binding",
        "org.semver4j..,base.version",
        "org.apache.commons.text..,base.problem",
        "org.apache.commons.compress..,publishing.artifact",
        "org.apache.commons.io..,base.files publishing.artifact",
        "com.sun.jna..,publishing.abi",
        "com.networknt..,base.yaml",
        "org.bouncycastle..,registry.signing",
        "picocli..,app.option app.command app.cli",
        "org.eclipse.jgit..,publishing.git app.training"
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
    void onlyADeploymentLoadsRules() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(Deployment.class.getName())
                .and()
                .doNotHaveSimpleName("RuleLoader")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("RuleLoader")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("dev.fpub.command..")
                .and()
                .resideOutsideOfPackages("dev.fpub.command.check", "dev.fpub.command.push")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.fpub.command.check")
                .check(CLASSES);
    }

    @Test
    void checksOpenNoFileAndAskNoStore() {
        noClasses()
                .that()
                .resideInAPackage("dev.fpub.publishing.check")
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
                        PluginProbe.class,
                        PluginLoader.class,
                        PluginHost.class,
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
