package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.publishing.abi.Breadcrumb;
import dev.fpub.publishing.abi.Call;
import dev.fpub.publishing.plugin.ChildJvm;
import dev.fpub.publishing.plugin.LastWords;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * Explains why a job did not finish, from where the child was and what it printed.
 *
 * @param place names the event and the field that the child had at hand, or is empty text
 */
record Postmortem(Child child, List<HostedPlugin> plugins, String place, Duration limit) {
    /** For a call that went wrong. {@code what} goes on from the call's name. */
    Failure ofError(String what) {
        Call call = child.breadcrumb().call();
        return FindingId.PLUGIN_ERROR.failure(
                call == Call.INIT ? plugin().configLocation() : plugin().location(),
                call + " of " + plugin().name() + place + " " + LastWords.shortened(what) + again(),
                switch (call) {
                    case INIT ->
                        "Correct the plugin or its configuration; Falco would exit at start. fpub gives a plugin no environment variables.";
                    case OPEN -> "Check the parameters. A path in a test starts at the test's folder.";
                    default -> "Correct the plugin or its input; Falco would stop here.";
                });
    }

    /** For replies that have ended. */
    Failure ofSilence() throws IOException {
        Breadcrumb breadcrumb = child.breadcrumb();
        String printed = child.printed().take();
        if (child.hasHung() && breadcrumb.steps() > 0) {
            return FindingId.PLUGIN_HANG.failure(
                    plugin().location(),
                    "the plugin " + plugin().name() + " hung in " + breadcrumb.call() + place + ": no answer within "
                            + limit.toSeconds() + " s" + again(),
                    (breadcrumb.call() == Call.NEXT_BATCH
                                    ? "Have it report a timeout while it has no event"
                                    : "Find what it waits for")
                            + ", or raise --plugin-timeout.");
        }
        String ending = child.hasHung() ? "it did not start in time" : LastWords.of(child.exitCode(), printed);
        // The JVM's report of a crash has a list of its limits, which must not be mistaken for a lack of them.
        if (breadcrumb.steps() == 0 || ChildJvm.isStarved(child.exitCode(), ending)) {
            return ChildJvm.couldNotRun("runs " + plugins.get(0).name(), ending);
        }
        return FindingId.PLUGIN_CRASH.failure(
                plugin().location(),
                "the plugin " + plugin().name() + " crashed " + (breadcrumb.isInCall() ? "in " : "after ")
                        + breadcrumb.call() + place + ", with " + ending + again(),
                "Falco would crash too. With --verbose, fpub shows all that the plugin printed.");
    }

    private HostedPlugin plugin() {
        return plugins.get(Math.min(child.breadcrumb().plugin(), plugins.size() - 1));
    }

    private String again() {
        int index = child.breadcrumb().plugin();
        if (index > 0 && plugin().equals(plugins.get(0))) {
            return " (Falco starts a plugin once for each source that it accepts, all in one process, and this was the second)";
        }
        return child.hasRunBefore() && child.breadcrumb().call() == Call.INIT
                ? " (it had been started and destroyed before in the same process, as happens when Falco reloads)"
                : "";
    }
}
