package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.source.Place;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A condition as one release of Falco evaluates it. */
public sealed interface CompiledCondition
        permits CompiledCondition.Junction,
                CompiledCondition.Negation,
                CompiledCondition.MacroCall,
                CompiledCondition.Leaf {

    Truth on(Evaluation event);

    /** Gives each leaf in the order written. It skips the macros that {@code entersMacro} refuses, such as those seen before. */
    default void forEachLeaf(Predicate<MacroCall> entersMacro, Consumer<Leaf> action) {
        if (this instanceof Junction junction) {
            junction.parts().forEach(part -> part.forEachLeaf(entersMacro, action));
        } else if (this instanceof Negation negation) {
            negation.negated().forEachLeaf(entersMacro, action);
        } else if (this instanceof MacroCall call && entersMacro.test(call)) {
            call.body().forEachLeaf(entersMacro, action);
        } else if (this instanceof Leaf leaf) {
            action.accept(leaf);
        }
    }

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

    /** The opposite of a condition. */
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

    /** A condition that has no parts. */
    sealed interface Leaf extends CompiledCondition permits Comparison, Unseen {
        Place place();

        /** The fields that it reads. */
        List<Term> fields();

        /** A text that two leaves share if they ask the same, even in two versions of some rules. */
        String canonical();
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

        @Override
        public String canonical() {
            return why;
        }
    }
}
