package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One Falco as its owners have set it up, whatever they wrote that in.
 *
 * @param location the file as a whole
 * @param disk the files that are there before anything is installed
 * @param variables those of Falco's environment whose values are known
 * @param daemonSet what makes it run on every node, if it does
 * @param findings what is wrong before Falco is started, and what could not be seen
 */
public record Setup(
        Location location,
        FalcoChoice falco,
        Disk disk,
        List<Setting> arguments,
        Map<String, String> variables,
        Installer installer,
        Optional<Location> daemonSet,
        List<Finding> findings) {
    public static final String FOLDER = "/etc/falco";
    public static final String CONFIG_FILE = FOLDER + "/falco.yaml";
    public static final String CONFIG_FOLDER = FOLDER + "/config.d";
    public static final String RULES_FOLDER = FOLDER + "/rules.d";
    public static final String DEFAULT_RULES = FOLDER + "/falco_rules.yaml";
    public static final String LOCAL_RULES = FOLDER + "/falco_rules.local.yaml";
    public static final String PLUGINS_FOLDER = "/usr/share/falco/plugins";

    /** The release by which the settings are judged: the newest one that was named, or the nearest that fpub knows. */
    public FalcoVersion release() {
        return release(falco);
    }

    static FalcoVersion release(FalcoChoice falco) {
        List<FalcoVersion> known = falco.known().and(Feature.MODELLED).list();
        if (!falco.newer().isEmpty()) {
            return FalcoVersion.newest();
        }
        return known.isEmpty() ? Feature.MODELLED.list().get(0) : known.get(known.size() - 1);
    }
}
