package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.abi.Breadcrumb;
import dev.fpub.publishing.abi.Call;
import java.io.IOException;

/**
 * Explains why the child's replies have ended, from where it was and what it printed.
 *
 * @param plugin such as "the plugin hello"
 * @param place names the event and the field that the child had at hand, or is empty text
 */
record Postmortem(Child child, String plugin, Location location, String place) {
    /** What the plugin was asked to do. Users waive the faults of each, and raise its time limit, apart. */
    enum Stage {
        LOADING(FindingId.PLUGIN_LOAD_HANG, FindingId.PLUGIN_LOAD_CRASH, "--load-timeout"),
        RUNNING(FindingId.PLUGIN_HANG, FindingId.PLUGIN_CRASH, "--plugin-timeout");

        private final FindingId hang;
        private final FindingId crash;
        private final String limitFlag;

        Stage(FindingId hang, FindingId crash, String limitFlag) {
            this.hang = hang;
            this.crash = crash;
            this.limitFlag = limitFlag;
        }
    }

    Failure ofSilence(Stage stage) throws IOException {
        return ofSilence(stage, "");
    }

    /** {@code remark} ends the message. */
    Failure ofSilence(Stage stage, String remark) throws IOException {
        Breadcrumb breadcrumb = child.breadcrumb();
        String printed = child.printed().take();
        if (child.hasHung() && breadcrumb.steps() > 0) {
            return stage.hang.failure(
                    location,
                    plugin + " hung in " + breadcrumb.call() + place + ": no answer within "
                            + child.limit().toSeconds() + " s" + remark,
                    (stage == Stage.LOADING
                                    ? "Move slow work from its constructors and getters to plugin_init"
                                    : breadcrumb.call() == Call.NEXT_BATCH
                                            ? "Have it report a timeout while it has no event"
                                            : "Find what it waits for")
                            + ", or raise " + stage.limitFlag + ".");
        }
        String ending = child.hasHung() ? "it did not start in time" : LastWords.of(child.exitCode(), printed);
        // The JVM's report of a crash has a list of its limits, which must not be mistaken for a lack of them.
        if (breadcrumb.steps() == 0 || ChildJvm.isStarved(child.exitCode(), ending)) {
            return ChildJvm.couldNotRun((stage == Stage.LOADING ? "loads " : "runs ") + location.file(), ending);
        }
        return stage.crash.failure(
                location,
                plugin + " crashed " + (breadcrumb.isInCall() ? "in " : "after ") + breadcrumb.call() + place
                        + ", with " + ending + remark,
                "Falco would crash too. With --verbose, fpub shows all that the plugin printed.");
    }
}
