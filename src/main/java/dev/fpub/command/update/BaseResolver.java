package dev.fpub.command.update;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.publishing.remote.RulesLocator;
import java.util.List;
import java.util.Optional;

/** Works out which release each published base of a project is to have. */
record BaseResolver(BaseReader bases, String loginHost) {
    /** With {@code targets}, only the bases that those name move. */
    List<BaseMove> moves(List<RulesName> stated, List<String> targets) {
        List<RulesName> wanted = targets.stream().map(this::target).toList();
        for (RulesName target : wanted) {
            if (stated.stream().noneMatch(base -> isSame(base, target))) {
                throw Failure.usage(
                        "--to names " + target.name() + ", which is no base of the project",
                        Spelling.hintOrList(
                                target.name(),
                                stated.stream().map(RulesName::name).toList()));
            }
            if (wanted.stream().anyMatch(other -> isSame(other, target) && !other.equals(target))) {
                throw Failure.usage("--to is given twice for " + target.name(), "Keep one.");
            }
        }
        return moves(stated, wanted, wanted.isEmpty());
    }

    /** For the rules that only deployments name, whose tags are not fpub's to change. */
    List<BaseMove> following(List<RulesName> deployed, boolean movesAll) {
        return moves(deployed, List.of(), movesAll);
    }

    private List<BaseMove> moves(List<RulesName> stated, List<RulesName> wanted, boolean movesAll) {
        return Parallel.map(stated, (RulesName base) -> {
            Optional<BaseRules.Pin> exact =
                    bases.lock().get().flatMap(lock -> lock.find(base)).flatMap(BaseRules::pin);
            // If someone has changed the tag in fpub.yaml, the lock still says where the project comes from.
            Optional<BaseRules.Pin> locked = exact.or(() -> bases.lock().get().stream()
                    .flatMap(lock -> lock.bases().stream())
                    .filter(old -> old.stated().name().equals(base.name()))
                    .flatMap(old -> old.pin().stream())
                    .findFirst());
            Optional<RulesName> target = wanted.stream()
                    .filter(other -> isSame(base, other))
                    .findFirst()
                    .map(other -> new RulesName(base.name(), other.selector()));
            BaseRules.Pin to = target.map(this::resolve)
                    .or(() -> movesAll ? Optional.empty() : exact)
                    .orElseGet(() -> resolve(base));
            return new BaseMove(
                    base,
                    locked.orElseGet(() -> resolve(base)),
                    to,
                    target.filter(any -> !to.isAllowedBy(base.selector())).orElse(base),
                    locked.isPresent());
        });
    }

    private RulesName target(String text) {
        return bases.locator()
                .published(text)
                .orElseThrow(() -> Failure.usage(
                        "--to is '" + text + "'", "Write NAME:TAG, such as falco-rules:5, or a reference."));
    }

    private boolean isSame(RulesName base, RulesName other) {
        return base.name().equals(other.name())
                || (base.repository().isPresent() != other.repository().isPresent()
                        && bases.locator()
                                .repository(base)
                                .equals(bases.locator().repository(other)));
    }

    private BaseRules.Pin resolve(RulesName base) {
        RulesLocator.Published published = bases.locator().resolve(base, loginHost);
        bases.locator().keep(published);
        return published.pin();
    }
}
