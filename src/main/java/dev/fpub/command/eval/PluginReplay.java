package dev.fpub.command.eval;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.testing.LoadedRulesfile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** {@code fpub eval} on the events of a running plugin. */
public final class PluginReplay {
    /** How a run went. It has a fault or an ending, and the tally holds for the events before either. */
    public record Outcome(Tally tally, Optional<Ending> ending, Optional<Finding> fault) {}

    private final PluginRunner plugins;
    private final Evaluator evaluator;
    private final Replay replay;
    private final String source;
    private final List<Term.FromField> shown;
    private final boolean explains;

    /** {@code explained} names the rules whose reasons are wanted. */
    public PluginReplay(LoadedRulesfile rules, List<String> explained, boolean showsFields, Log log) {
        this.plugins = rules.plugins().orElseThrow();
        this.evaluator = rules.newest();
        this.replay = new Replay(rules, explained, log);
        this.source = source(plugins.sources(), rules.newest().sources());
        this.shown = showsFields ? everyField(rules.newest()) : List.of();
        this.explains = showsFields || !explained.isEmpty();
        if (!rules.newest().sources().isEmpty()
                && rules.newest().activeRules(source).isEmpty()) {
            log.notice("no enabled rule is for the source " + source + ", so nothing can fire");
        }
    }

    /** What {@code --fields} prints: each field that takes no argument, and each that the rules read with one. */
    public List<Term.FromField> shown() {
        return shown;
    }

    /** {@code onQuiet} is run when no event has come for a moment. */
    public Outcome run(PluginInput input, Consumer<Judgement> judged, Runnable onQuiet) {
        Tally tally = new Tally();
        PluginRunner.Listener listener = new PluginRunner.Listener() {
            @Override
            public boolean accept(PluginEvent event) {
                String place = (input instanceof PluginInput.Open ? "event " : "line ") + event.label();
                Judgement judgement =
                        replay.judge(place, evaluator.ofPartial(event.event()), Optional.empty(), Optional.of(event));
                tally.addEvent();
                tally.addRules(judgement);
                judged.accept(judgement);
                return false;
            }

            @Override
            public void waiting() {
                onQuiet.run();
            }
        };
        List<Term.FromField> wanted = Stream.concat(evaluator.fieldsOf(source).stream(), shown.stream())
                .toList();
        try (plugins) {
            Ending ending = plugins.run(
                    new PluginRunner.Order(input, source, wanted, explains, PluginRunner.Until.TIME_LIMIT), listener);
            if (ending.events() == 0) {
                throw Failure.usage(
                        ending.emptiness(input),
                        "Check the input. Many plugins drop what they cannot read, such as JSON that spans several lines.");
            }
            replay.noticeUnseen();
            return new Outcome(tally, Optional.of(ending), Optional.empty());
        } catch (Failure failure) {
            Finding fault = failure.findingOrThrow();
            if (fault.id() == FindingId.PLUGIN_UNCHECKED) {
                throw failure;
            }
            return new Outcome(tally, Optional.empty(), Optional.of(fault));
        }
    }

    private List<Term.FromField> everyField(Evaluator evaluator) {
        Stream<Term.FromField> bare = evaluator.vocabulary(source).plugins().stream()
                .filter(plugin -> plugin.serves(source))
                .flatMap(plugin -> Term.FromField.bare(plugin.fields().values()).stream());
        Map<String, Term.FromField> byKey = new TreeMap<>();
        Stream.concat(
                        bare,
                        evaluator.fieldsOf(source).stream()
                                .filter(field -> !field.field().plugin().isEmpty()))
                .forEach(field -> byKey.putIfAbsent(field.key(), field));
        return List.copyOf(byKey.values());
    }

    /** The source that a plugin makes, or else the one that the rules are for. If both leave a choice, it is what they share. */
    private static String source(Set<String> ofPlugins, Set<String> ofRules) {
        List<String> shared = ofPlugins.stream().filter(ofRules::contains).toList();
        List<String> others =
                ofRules.stream().filter(name -> !name.equals(BuiltIns.SYSCALL)).toList();
        List<String> candidates = !shared.isEmpty()
                ? shared
                : !ofPlugins.isEmpty() ? List.copyOf(ofPlugins) : !others.isEmpty() ? others : List.copyOf(ofRules);
        if (candidates.size() != 1) {
            throw candidates.isEmpty()
                    ? Failure.usage(
                            "there is no plugin to run", "Build the project's plugin, or name a library with --plugin.")
                    : Failure.usage(
                            "the events could be from the source " + String.join(" or ", candidates),
                            "Choose one with --only or --rules, or give only its plugin.");
        }
        return candidates.get(0);
    }
}
