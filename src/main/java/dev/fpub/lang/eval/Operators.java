package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Turns an operator and what stands on its right into a test of one value. */
final class Operators {
    private Operators() {}

    static Predicate<Value> of(Operator operator, Optional<String> modifier, FieldType type, List<Value> right) {
        if ((operator == Operator.IN || operator == Operator.INTERSECTS)
                && type != FieldType.IPNET
                && type != FieldType.DOUBLE) {
            // Nearly all sets are of text, and a string remembers its hash.
            Set<Object> members = right.stream().map(Operators::inSet).collect(Collectors.toSet());
            return value -> members.contains(inSet(value));
        }
        List<Predicate<Value>> tests =
                right.stream().map(constant -> of(operator, type, constant)).toList();
        if (tests.size() == 1) {
            return tests.get(0);
        }
        int least = modifier.equals(Optional.of("allof")) ? Math.max(1, tests.size()) : 1;
        int most = modifier.equals(Optional.of("oneof")) ? 1 : tests.size();
        return value -> {
            int matches = 0;
            for (Predicate<Value> test : tests) {
                matches += test.test(value) ? 1 : 0;
            }
            return matches >= least && matches <= most;
        };
    }

    private static Object inSet(Value value) {
        return value instanceof Value.Text text ? text.bytes() : value;
    }

    private static Predicate<Value> of(Operator operator, FieldType type, Value right) {
        if (right instanceof Value.Regex regex) {
            // RE2 matches no byte that is not UTF-8.
            return value -> regex.matches(value.toString())
                    && Value.Text.of(value.toString()).equals(value);
        }
        if (right instanceof Value.Text text) {
            boolean endsAtNul = type.family() == FieldType.Family.TEXT && operator != Operator.PMATCH;
            Predicate<String> test = ofText(operator, endsAtNul ? Bytes.upToNul(text.bytes()) : text.bytes());
            if (endsAtNul && (operator == Operator.CONTAINS || operator == Operator.ICONTAINS)) {
                // Most searches find nothing, and then the text need not be searched for a NUL too.
                return value -> value instanceof Value.Text left
                        && test.test(left.bytes())
                        && test.test(Bytes.upToNul(left.bytes()));
            }
            return value -> value instanceof Value.Text left
                    && test.test(endsAtNul ? Bytes.upToNul(left.bytes()) : left.bytes());
        }
        if (right instanceof Value.Network network) {
            return value -> (value instanceof Value.Address address && network.contains(address))
                    != (operator == Operator.DIFFERS);
        }
        return value -> holds(operator, order(type, value, right));
    }

    private static Predicate<String> ofText(Operator operator, String right) {
        return switch (operator) {
            case CONTAINS, BCONTAINS -> left -> left.contains(right);
            case ICONTAINS -> {
                String lower = Bytes.toLower(right);
                yield left -> Bytes.containsInAnyCase(left, lower);
            }
            case STARTSWITH, BSTARTSWITH -> left -> left.startsWith(right);
            case ENDSWITH -> left -> left.endsWith(right);
            case GLOB, IGLOB -> new Glob(right, operator == Operator.IGLOB);
            case PMATCH -> pathPrefix(right);
            default -> left -> holds(operator, left.compareTo(right));
        };
    }

    /** A segment is a glob only if it has a wildcard, so in any other a backslash stands for itself. */
    private static Predicate<String> pathPrefix(String prefix) {
        List<Predicate<String>> wanted = segments(prefix).stream()
                .<Predicate<String>>map(segment -> segment.matches("(?s).*[?*\\[].*")
                        ? new Glob(segment, /* ignoresCase= */ false)
                        : segment::equals)
                .toList();
        return path -> {
            List<String> segments = segments(path);
            boolean matches = segments.size() >= wanted.size();
            for (int i = 0; matches && i < wanted.size(); i++) {
                matches = wanted.get(i).test(segments.get(i));
            }
            return matches;
        };
    }

    private static List<String> segments(String path) {
        List<String> segments = new ArrayList<>(List.of(path.split("/", -1)));
        segments.removeIf(String::isEmpty);
        return segments;
    }

    private static int order(FieldType type, Value left, Value right) {
        if (left instanceof Value.Whole one && right instanceof Value.Whole other) {
            return type.isSigned()
                    ? Long.compare(one.number(), other.number())
                    : Long.compareUnsigned(one.number(), other.number());
        }
        if (left instanceof Value.Decimal one) {
            return Double.compare(
                    one.number(),
                    right instanceof Value.Whole whole ? (double) whole.number() : ((Value.Decimal) right).number());
        }
        return left.equals(right) ? 0 : 1;
    }

    private static boolean holds(Operator operator, int order) {
        return switch (operator) {
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
            case DIFFERS -> order != 0;
            default -> order == 0;
        };
    }
}
