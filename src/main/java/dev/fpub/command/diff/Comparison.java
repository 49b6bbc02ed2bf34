package dev.fpub.command.diff;

import dev.fpub.base.problem.Log;
import dev.fpub.lang.diff.Bump;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.remote.BaseReader;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The job of {@code fpub diff}. A git revision, a version or an absent side stands for each of the project's artifacts;
 * any other side names one set of rules or one plugin.
 *
 * @param destinations is asked for only if a side is not an existing file
 * @param base the rules that are loaded first, if flags name them
 */
public record Comparison(
        Supplier<Destinations> destinations,
        Function<String, SideReader> readerFor,
        Setups setups,
        List<String> base,
        Log log) {

    /** What to compare. Without {@code before} it is the last release, and without {@code after} the work tree.
     *
     * @param isGate whether CI acts on the result. Then nothing may stand in for a side that cannot be read.
     */
    public record Request(Optional<String> before, Optional<String> after, List<String> only, boolean isGate) {}

    public List<Difference> run(Request request) {
        DeploymentReader deployments = setups.deployments();
        BaseReader bases = deployments.bases();
        Function<String, Operand> parse =
                name -> Operand.parse(name, bases.directory(), setups.tree().checkout());
        Operand before = request.before().map(parse).orElse(new Operand.Absent());
        Operand after = request.after().map(parse).orElse(new Operand.Absent());
        Optional<List<Difference>> ofDeployments =
                new DeploymentComparison(setups, destinations, log).between(before, after);
        if (ofDeployments.isPresent()) {
            return ofDeployments.get();
        }
        SideComparison sides = new SideComparison(deployments, destinations);
        if (before.namesOneArtifact() && after.namesOneArtifact()) {
            if (!request.only().isEmpty()) {
                log.notice("--only and --changed-since have no effect where both sides are given");
            }
            // With two registries, a login that names none goes to the new side's alone.
            String host = bases.locator()
                    .firstHost(Stream.of(request.after().stream(), request.before().stream(), base.stream())
                            .flatMap(names -> names)
                            .toList());
            SideReader reader = readerFor.apply(host);
            Side old = reader.read(before, () -> destinations.get().project());
            Side current = reader.read(after, () -> destinations.get().project());
            SideComparison.Result result = sides.compare(old, current, Optional.empty(), host);
            return List.of(new Difference(
                    "",
                    old.label(),
                    result.changes(),
                    result.tests(),
                    old.version().map(Bump.of(result.changes())::after),
                    current.version()));
        }
        return new ProjectComparison(sides, readerFor, log, destinations.get(), before, after, request.isGate())
                .differences(request.only());
    }
}
