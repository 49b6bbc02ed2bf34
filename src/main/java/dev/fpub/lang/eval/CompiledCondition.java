package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.source.Place;
import java.util.List;

/** A condition as one release of Falco evaluates it. */
public sealed interface CompiledCondition
        permits CompiledCondition.Junction,
                CompiledCondition.Negation,
                CompiledCondition.MacroCall,
                CompiledCondition.Leaf {

    Truth on(Evaluation event);

    /** {@code decisive} is what one part must be to decide the whole: false for {@code and}, and true for {@code or}. */
    record Junction(Truth decisive, List<CompiledCondition> parts) implements CompiledCondition {
        @Override
        public Truth on(Evaluation event) {
            Truth whole = decisive.not();
            for (int i = 0; i < parts.size(); i++) {
                Truth part = parts.get(i).on(event);
                if (part == decisive) {
                    return part;
                }
                whole = part == Truth.UNDECIDED ? part : whole;
            }
            return whole;
        }
    }

    /** The opposite of a check. */
    record Negation(CompiledCondition negated) implements CompiledCondition {
        @Override
        public Truth on(Evaluation event) {
            return negated.on(event).not();
        }
    }

    /** A use of a macro. All uses share the body, and {@code slot} is where an evaluation remembers its result. */
    record MacroCall(String name, Place place, int slot, CompiledCondition body) implements CompiledCondition {
        @Override
        public Truth on(Evaluation event) {
            return event.ofMacro(this);
        }
    }

    /** A check that has no parts. */
    sealed interface Leaf extends CompiledCondition permits Comparison, Unseen {
        Place place();

        /** The fields that it reads. */
        List<Term> fields();
    }

    /** Something that fpub cannot evaluate, such as a macro of rules that it has not been given. */
    record Unseen(@Override Place place, String why) implements Leaf {
        @Override
        public Truth on(Evaluation event) {
            return Truth.UNDECIDED;
        }

        @Override
        public List<Term> fields() {
            return List.of();
        }
    }
}
