package dev.fpub.compare;

import dev.fpub.contents.BaseReader;
import dev.fpub.contents.RulesLocator;
import dev.fpub.diff.Bump;
import dev.fpub.diff.Change;
import dev.fpub.diff.PluginChanges;
import dev.fpub.diff.RulesDiff;
import dev.fpub.git.Checkout;
import dev.fpub.loader.Base;
import dev.fpub.oci.Platform;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import dev.fpub.project.Destinations;
import dev.fpub.project.RulesAtRevision;
import dev.fpub.tasks.Memo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
        BaseReader bases,
        List<String> base,
        Log log) {

    /** What to compare. Without {@code before} it is the last release, and without {@code after} the work tree.
     *
     * @param gate the step that fails the command. With one, nothing may stand in for a side that cannot be read.
     */
    public record Request(Optional<String> before, Optional<String> after, List<String> only, Optional<Bump> gate) {}

    public List<Difference> run(Request request, Map<String, String> environment) {
        Memo<Path, Optional<Checkout>> checkouts = new Memo<>(folder -> Checkout.around(folder, environment));
        Function<String, Operand> parse =
                name -> Operand.parse(name, bases.directory(), () -> checkouts.get(bases.directory()));
        Operand before = request.before().map(parse).orElse(new Operand.Absent());
        Operand after = request.after().map(parse).orElse(new Operand.Absent());
        if (before.namesOneArtifact() && after.namesOneArtifact()) {
            // With two registries, a login that names none goes to the new side's alone.
            String host = Stream.of(request.after().stream(), request.before().stream(), base.stream())
                    .flatMap(names -> names)
                    .filter(RulesLocator::isReference)
                    .findFirst()
                    .orElse("");
            SideReader reader = readerFor.apply(host);
            Side old = read(before, reader);
            Side current = read(after, reader);
            List<Change> changes = changes(old, current, Optional.empty(), host);
            return List.of(new Difference(
                    "", old.label(), changes, old.version().map(Bump.of(changes)::after), current.version()));
        }
        return new ProjectComparison(this, destinations.get(), before, after, request.gate())
                .differences(request.only());
    }

    /** Reads a side that names one artifact. */
    Side read(Operand operand, SideReader reader) {
        if (operand instanceof Operand.InRevision files) {
            return Side.of(
                    files.toString(),
                    Optional.empty(),
                    new RulesAtRevision(destinations.get().project(), files.revision()).at(files.path()));
        }
        return reader.given(((Operand.Given) operand).name());
    }

    /** {@code stated} is the base that fpub.yaml gives. */
    List<Change> changes(Side before, Side after, Optional<List<String>> stated, String loginHost) {
        if (before.type() != after.type()) {
            throw Failure.usage(
                    "a " + before.type() + " cannot be compared with a " + after.type(), "Give two of one kind.");
        }
        if (before.rules().isPresent() && after.rules().isPresent()) {
            Base first = bases.read(
                    base.isEmpty() ? stated : Optional.of(base),
                    base.isEmpty() ? after.rules().get().files() : List.of(),
                    loginHost);
            return RulesDiff.between(before.rules().get(), after.rules().get(), first)
                    .changes();
        }
        return PluginChanges.between(answers(before), answers(after));
    }

    private static PluginInfo answers(Side side) {
        return side.plugin()
                .orElseThrow(() -> Failure.refused(
                        (side.label().isEmpty() ? "the plugin" : side.label())
                                + " must be loaded to tell its fields, and was not",
                        "Give a build for " + Platform.host()
                                + ", without --no-load; `fpub check` says why one does not load."));
    }
}
