package dev.fpub.publishing.startup;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.DeploymentRecords;
import dev.fpub.support.Run;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** fpub, told nothing but the values, gives the answer of the real helm, falcoctl and Falco. */
class DeploymentRecordsTest {
    @TempDir
    Path folder;

    @Test
    void everyRecordAgrees() {
        List<DeploymentRecords.Case> cases = DeploymentRecords.all();
        assertThat(cases).hasSizeGreaterThanOrEqualTo(77).allSatisfy(this::assertAgrees);
    }

    private void assertAgrees(DeploymentRecords.Case each) {
        List<Path> files = each.write(folder);
        Run check = fpub("check", files, "--format json --layout", DeploymentRecords.layout())
                .exits(each.starts() ? 0 : 1);
        assertThat(check.json().get("findings").items())
                .allSatisfy(finding -> assertThat(finding.get("file").text())
                        .isIn(files.stream().map(Path::toString).toList()));
        if (each.starts()) {
            check.says("loads on Falco 0.44, which runs " + each.enabled().size() + " rule");
            assertThat(DeploymentRecords.enabled(
                            fpub("rules", files, "--format json --layout", DeploymentRecords.layout())))
                    .isEqualTo(each.enabled());
            if (!each.passesSchema()) {
                assertThat(check.findings())
                        .containsAnyOf("warning config-ignored", "warning values-ignored", "warning rules-deprecated");
            }
        } else {
            check.says("does not load");
            assertThat(check.findings().contains("error install-fails"))
                    .isEqualTo(each.stoppedBy().equals("falcoctl"));
            assertThat(check.out().contains("helm-refuses") || check.out().contains("Helm stops"))
                    .isEqualTo(each.stoppedBy().equals("helm"));
        }
    }
}
