package dev.fpub.lang.falco;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewReleaseIT {
    private static final List<String> RANGED = List.of("fields.tsv", "event-types.tsv", "event-arguments.tsv");

    @TempDir
    Path folder;

    /** The rows that a table has for a release, with no end to their range. */
    private static List<String> rowsOn(String release, String table) {
        FalcoVersions wanted = FalcoChoice.parse(release).known();
        return Samples.text(NewRelease.TABLES.resolve(table))
                .lines()
                .filter(line -> !line.startsWith("#")
                        && FalcoVersions.range(line.replaceFirst(".*\t", "")).covers(wanted))
                .map(line -> line.replaceFirst("-[\\d.]*$", "-"))
                .toList();
    }

    @Test
    void fromTheReleaseBeforeItWritesTheRowsThatTheTablesHave() {
        RealFalco falco = new RealFalco(Peers.find("falco"), folder);
        List<String> modelled = Feature.MODELLED.names();
        assumeTrue(modelled.indexOf(falco.release()) > 0, "the tables have no rows for the release before");
        String previous = modelled.get(modelled.indexOf(falco.release()) - 1);
        Samples.write(folder.resolve("releases.tsv"), previous + "\t0.0.0\t0.0.0\t\n");
        RANGED.forEach(table -> new RangedTable(rowsOn(previous, table)).write(folder.resolve(table)));
        assertThat(new NewRelease(falco, folder).write()).startsWith("Added");
        assertThat(Samples.text(folder.resolve("releases.tsv")))
                .contains(falco.release() + "\t" + falco.version("Engine"));
        Function<String, Map<String, String>> written =
                table -> RangedTable.read(folder.resolve(table)).openRows();
        Function<String, Map<String, String>> recorded =
                table -> new RangedTable(rowsOn(falco.release(), table)).openRows();
        Map<String, String> fields = written.apply("fields.tsv");
        assertThat(fields).containsOnlyKeys(recorded.apply("fields.tsv").keySet());
        // Falco says nothing of the flags of a field that it loads without listing it.
        List<String> listed = falco.run("--list -N").out().lines().toList();
        assertThat(recorded.apply("fields.tsv"))
                .allSatisfy((name, row) -> assertThat(listed.contains(name) ? fields.get(name) : row)
                        .isEqualTo(row));
        // A new name that Falco loads without listing it can only be found in its source.
        String listing = falco.run("--list-events").out();
        for (String table : List.of("event-types.tsv", "event-arguments.tsv")) {
            Map<String, String> rows = written.apply(table);
            Map<String, String> wanted = recorded.apply(table);
            assertThat(wanted.keySet())
                    .containsAll(rows.keySet())
                    .noneMatch(name -> !rows.containsKey(name)
                            && (listing.contains(" " + name + "(") || listing.contains("**" + name + "**")));
        }
        Map<String, String> types = recorded.apply("event-arguments.tsv");
        written.apply("event-arguments.tsv")
                .forEach((name, row) ->
                        assertThat(NewRelease.familyOf(row)).as(name).isEqualTo(NewRelease.familyOf(types.get(name))));
        assertThat(new NewRelease(falco, folder).write()).contains("already");
    }
}
