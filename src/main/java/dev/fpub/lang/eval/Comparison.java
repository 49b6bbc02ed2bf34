package dev.fpub.lang.eval;

import dev.fpub.base.problem.Words;
import dev.fpub.lang.binding.CheckedComparison;
import dev.fpub.lang.binding.Oddities;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Span;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates one comparison as Falco does, its oddities included. */
public final class Comparison implements CompiledCondition.Leaf {
    private static final int LONGEST_SHOWN = 120;

    private final Condition.Comparison written;
    private final SourceText text;
    private final CheckedComparison.Binding binding;
    private final Operator operator;
    private final Term.Shape shape;
    private final Extractor left;
    private final @Nullable Extractor right;
    private final Predicate<Value> constantTest;
    private final FieldValue constants;
    private final boolean neverMatches;
    private final @Nullable Gaps gaps;

    /** What it is for every real event, if it only says "never" or "always". */
    private final Truth fixed;

    private @Nullable String canonical;

    Comparison(Condition.Comparison written, SourceText text, CheckedComparison.Binding binding, FalcoVersion release) {
        Term term = binding.left();
        this.written = written;
        this.text = text;
        this.binding = binding;
        this.operator = written.operator();
        this.shape = term.shape();
        this.left = shape == Term.Shape.BOTH_ENDS && operator == Operator.EXISTS
                ? event -> event.field(Descriptors.ANY)
                : Extractor.of(term);
        this.right = binding.right()
                .filter(any -> !Oddities.ignoresRightField(binding))
                .map(Extractor::of)
                .orElse(null);
        List<Value> constants = binding.constants();
        this.constants = FieldValue.of(constants);
        Predicate<Value> test = Oddities.looksNetworksUp(written, term)
                ? any -> operator == Operator.DIFFERS
                : Operators.of(
                        operator,
                        written.modifier(),
                        term.type(),
                        Oddities.readsFirstValueAlone(written, term)
                                ? constants.subList(0, Math.min(1, constants.size()))
                                : constants);
        // Falco 0.38 takes the NUL after a transformer's text for a part of the path's last segment.
        boolean keepsNul = operator == Operator.PMATCH
                && term.isTerminated()
                && Feature.TRANSFORMED_TEXT_IN_SETS.lacking().contains(release);
        this.constantTest = keepsNul ? value -> test.test(new Value.Text(((Value.Text) value).bytes() + "\0")) : test;
        this.neverMatches = Oddities.neverMatching(written, binding).contains(release);
        this.gaps = Gaps.matteringTo(operator, binding, fields()).orElse(null);
        this.fixed = isPlaceholder()
                ? Truth.FALSE
                : Oddities.holdsForEveryEvent(operator, binding) ? Truth.TRUE : Truth.UNDECIDED;
    }

    @Override
    public Truth on(Evaluation event) {
        FieldValue value = left.from(event);
        if (fixed != Truth.UNDECIDED
                && !value.isKnown()
                && !(value.isNone() && event.event().isExact())) {
            return fixed;
        }
        if (operator == Operator.EXISTS) {
            return value.isUnknown() && value.values().isEmpty() ? Truth.UNDECIDED : Truth.of(!value.isNone());
        }
        FieldValue other = right == null ? constants : right.from(event);
        if (value.isNone()
                || other.isNone()
                || (shape != Term.Shape.LIST
                        && (neverMatches || (right == null && other.values().isEmpty())))) {
            return Truth.FALSE;
        }
        if (other.isUnknown() || (gaps != null && gaps.leaveOpen(event))) {
            return Truth.UNDECIDED;
        }
        Predicate<Value> test = neverMatches
                ? any -> false
                : right == null
                        ? constantTest
                        : Operators.of(
                                operator, Optional.empty(), binding.left().type(), other.values());
        boolean needsAll = shape == Term.Shape.LIST
                ? operator == Operator.IN
                : shape == Term.Shape.BOTH_ENDS && operator == Operator.DIFFERS;
        List<Value> values = value.values();
        for (int i = 0; i < values.size(); i++) {
            if (test.test(values.get(i)) != needsAll) {
                return Truth.of(!needsAll);
            }
        }
        return value.isUnknown() ? Truth.UNDECIDED : Truth.of(needsAll);
    }

    /** The texts that a field must be, or start with, if that is all that this comparison asks. */
    Optional<RuleIndex.Guard> guard() {
        List<String> texts = binding.constants().stream()
                .filter(Value.Text.class::isInstance)
                .map(constant -> Bytes.upToNul(((Value.Text) constant).bytes()))
                .toList();
        if (!(binding.left().extraction() instanceof Term.FromField field)
                || binding.left().type().family() != FieldType.Family.TEXT
                || shape != Term.Shape.SINGLE
                || binding.right().isPresent()
                || written.modifier().isPresent()
                || texts.size() != binding.constants().size()) {
            return Optional.empty();
        }
        return switch (operator) {
            case EQUALS, IN ->
                Optional.of(new RuleIndex.Guard(new RuleIndex.Probe(field.key(), Integer.MAX_VALUE), texts));
            case STARTSWITH ->
                texts.stream()
                        .findFirst()
                        .map(start -> new RuleIndex.Guard(new RuleIndex.Probe(field.key(), start.length()), texts));
            default -> Optional.empty();
        };
    }

    @Override
    public String canonical() {
        if (canonical == null) {
            canonical = written.canonical();
        }
        return canonical;
    }

    /** Whether the other holds whenever this does, since it looks the same field up among more values. */
    public boolean isNarrowerThan(Comparison other) {
        return isLookUp()
                && other.isLookUp()
                && (operator == other.operator
                        || (shape == Term.Shape.SINGLE && operator != Operator.PMATCH && other.operator == Operator.IN))
                && binding.left().extraction().equals(other.binding.left().extraction())
                && new HashSet<>(other.binding.constants()).containsAll(binding.constants());
    }

    private boolean isLookUp() {
        return (operator.takes() == Operator.Takes.LIST || operator == Operator.EQUALS)
                && right == null
                && written.modifier().isEmpty()
                && !neverMatches
                && shape != Term.Shape.BOTH_ENDS;
    }

    /** Where each of its constants is written. */
    public List<Place> valuePlaces() {
        return written.values().stream()
                .map(value -> text.placeOf(value.span()))
                .toList();
    }

    /** The places of those constants that the event's value matches. */
    public List<Place> valuePlacesMatching(Evaluation event) {
        List<Place> places = valuePlaces();
        List<Value> all = binding.constants();
        return places.size() < 2 || places.size() != all.size()
                ? places
                : IntStream.range(0, places.size())
                        .filter(i -> left.from(event).values().stream()
                                .anyMatch(Operators.of(
                                        operator,
                                        Optional.empty(),
                                        binding.left().type(),
                                        List.of(all.get(i)))))
                        .mapToObj(places::get)
                        .toList();
    }

    /** Whether it only keeps a place for tuning, as {@code evt.num = 0} and an empty list do. No real event makes it true. */
    public boolean isPlaceholder() {
        return Oddities.isPlaceholder(operator, binding);
    }

    public Operator operator() {
        return operator;
    }

    public CheckedComparison.Binding binding() {
        return binding;
    }

    @Override
    public Place place() {
        return text.placeOf(written.left().span());
    }

    private Place end() {
        int end = written.right()
                .map(Operand::span)
                .orElse(written.operatorSpan())
                .end();
        return text.placeOf(new Span(end - 1, end));
    }

    @Override
    public List<Term> fields() {
        return Stream.concat(Stream.of(binding.left()), binding.right().stream())
                .flatMap(term -> term.fields().stream())
                .toList();
    }

    /** As its author wrote it, with the names of lists, unless it was put together from several places. */
    @Override
    public String toString() {
        Place start = place();
        Place end = end();
        String whole = start.node().text();
        boolean isInOnePlace = start.node().equals(end.node())
                && start.span().start() < end.span().end()
                && end.span().end() <= whole.length();
        String shown = isInOnePlace
                ? whole.substring(start.span().start(), end.span().end()).replaceAll("\\s*\n\\s*", " ")
                : written.toString();
        return Words.shortened(shown, LONGEST_SHOWN);
    }
}
