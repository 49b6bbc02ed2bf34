package dev.fpub.publishing.startup;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.version.Need;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows references as falcoctl does: through the deployment's own indexes, of which a later one wins. */
public final class References {
    private final Supply supply;
    private final List<Setting> indexes;
    private final Consumer<Finding> findings;
    private boolean isIncomplete;
    private Optional<Failure> outage = Optional.empty();

    References(Setup setup, Supply supply, Consumer<Finding> findings) {
        this.supply = supply;
        this.findings = findings;
        this.indexes = new ArrayList<>(setup.installer()
                .falcoctl()
                .map(tool -> tool.config().get("indexes").items())
                .orElse(List.of()));
        Collections.reverse(indexes);
    }

    /** Whether the deployment installs or follows one of the stand-ins by name. It fetches no artifact. */
    public static boolean leadToStandIn(Setup setup, Supply supply) {
        References references = new References(setup, supply, reportedByTheLoad -> {});
        return setup.installer().references().stream()
                .anyMatch(written -> references.standIn(written).isPresent());
    }

    /** Empty if the text is no reference. One with no tag has {@code latest}. */
    public static Optional<RulesName> parse(String text) {
        try {
            if (text.contains("/")) {
                Reference reference = Reference.parse(text);
                return Optional.of(new RulesName(reference.repository().toString(), reference.selector()));
            }
        } catch (Failure malformed) {
            return Optional.empty();
        }
        Matcher named = Pattern.compile("([\\w.-]+)(?::(\\w[\\w.-]*)|@(sha256:\\p{XDigit}{64}))?")
                .matcher(text);
        return named.matches()
                ? Optional.of(new RulesName(
                        named.group(1),
                        requireNonNullElse(named.group(2), requireNonNullElse(named.group(3), Reference.LATEST))))
                : Optional.empty();
    }

    /** Whether some artifact's files are not known. */
    boolean isIncomplete() {
        return isIncomplete;
    }

    /** The first download that failed. */
    Optional<Failure> outage() {
        return outage;
    }

    Optional<Delivered> standIn(Setting written) {
        return parse(written.text()).flatMap(reference -> standIn(reference, written.location()));
    }

    private Optional<Delivered> standIn(RulesName reference, Location location) {
        return mayBeListed(reference)
                ? supply.standIns().insteadOf(reference, () -> repository(reference), location)
                : Optional.empty();
    }

    /** Empty if it cannot be had, which is reported, or if a base stands in for it. */
    Optional<Delivered> fetch(Setting written) {
        Optional<RulesName> reference = parse(written.text());
        if (reference.isPresent()) {
            return fetch(reference.get(), written.location(), written.text());
        }
        return written.text().matches(".*(\\$\\{|\\{\\{).*")
                ? lacking(FindingId.DEPLOYMENT_UNCHECKED.at(
                        written.location(),
                        "the reference '" + written.text() + "' is filled in later, so fpub cannot follow it",
                        "Give fpub the rendered file, or name the rules with --base."))
                : lacking(FindingId.INSTALL_FAILS.at(
                        written.location(),
                        "'" + written.text() + "' is no reference to an artifact",
                        "Write NAME:TAG, or HOST/PATH:TAG."));
    }

    Optional<Delivered> fetch(Need need, Delivered dependant) {
        return fetch(
                new RulesName(need.name(), need.version()),
                dependant.location(),
                need + ", which " + dependant.name() + " depends on,");
    }

    private Optional<Delivered> fetch(RulesName reference, Location location, String subject) {
        if (!mayBeListed(reference)) {
            return unlisted(reference, location, subject);
        }
        Optional<Delivered> standIn = standIn(reference, location);
        Optional<OfficialArtifact> official = OfficialArtifact.of(reference);
        boolean isKnownPlugin = official.filter(known -> known.type() == ArtifactType.PLUGIN
                        && (supply.base().isPresent() || KnownPlugins.hasFields(known.name())))
                .isPresent();
        if (standIn.isPresent() || isKnownPlugin || supply.base().isPresent()) {
            return standIn.or(() -> official.filter(known -> isKnownPlugin)
                    .map(known -> Delivered.of(known, reference.selector(), location)));
        }
        try {
            return published(reference, location, subject);
        } catch (Failure failure) {
            if (failure.finding().isPresent()) {
                return lacking(FindingId.INSTALL_FAILS.at(
                        location,
                        subject + " cannot be read: " + failure.getMessage(),
                        "Install another release of it."));
            }
            Failure explained = new Failure(
                            failure.kind(),
                            location,
                            "fpub cannot fetch " + subject + " to judge the deployment: " + failure.getMessage(),
                            failure.fix() + " To work offline, name the rules that it installs with --base FILE.")
                    .causedBy(failure);
            outage = outage.or(() -> Optional.of(explained));
            return lacking(explained.asFinding(FindingId.DEPLOYMENT_UNCHECKED, location));
        }
    }

    private Optional<Delivered> published(RulesName reference, Location location, String subject) {
        RulesLocator locator = supply.locator();
        Optional<BaseRules.Pin> pin =
                supply.lock().flatMap(lock -> lock.find(reference)).flatMap(BaseRules::pin);
        if (pin.isPresent()) {
            RulesLocator.Published locked = locator.read(pin.get(), supply.loginHost());
            return Optional.of(Delivered.of(new RulesLocator.Current(locked), Optional.empty(), location));
        }
        Optional<Repository> repository = repository(reference);
        if (repository.isEmpty()) {
            return unlisted(reference, location, subject);
        }
        return locator.current(repository.get(), reference.selector(), supply.loginHost())
                .map(found -> Delivered.of(
                        found,
                        supply.loader()
                                .filter(loader -> found.rules().isEmpty()
                                        && locator.own(found.artifact().config().name())
                                                .equals(repository)),
                        location))
                .or(() -> lacking(FindingId.INSTALL_FAILS.at(
                        location,
                        subject + " cannot be installed, since "
                                + new RulesName(repository.get().toString(), reference.selector()) + " does not exist",
                        "`fpub tags " + repository.get() + "` lists the tags that do.")));
    }

    private Optional<Delivered> unlisted(RulesName reference, Location location, String subject) {
        return lacking(FindingId.INSTALL_FAILS.at(
                location,
                "falcoctl cannot install " + subject + " since none of its indexes has the name " + reference.name(),
                OfficialArtifact.named(reference.name()).isPresent()
                        ? "Add " + OfficialArtifact.INDEX_URL
                                + " to falcoctl's `indexes`. A list in Helm's values replaces the chart's."
                        : Spelling.hint(reference.name(), OfficialArtifact.names())
                                        .map(hint -> hint + " ")
                                        .orElse("")
                                + "Add the index that has it to falcoctl's `indexes`, or write the whole reference."));
    }

    private Optional<Delivered> lacking(Finding why) {
        isIncomplete = true;
        findings.accept(why);
        return Optional.empty();
    }

    /** Whether falcoctl may find it, as far as that shows without a download. */
    boolean mayBeListed(RulesName reference) {
        return reference.repository().isPresent()
                || indexes.stream()
                        .anyMatch(index -> !isOfficial(index)
                                || OfficialArtifact.named(reference.name()).isPresent());
    }

    private static boolean isOfficial(Setting index) {
        return index.get("url").text().equals(OfficialArtifact.INDEX_URL);
    }

    /** An index may be reachable only from the cluster. If so, the project's own artifacts and Falco's are still known. */
    private Optional<Repository> repository(RulesName reference) {
        if (reference.repository().isPresent()) {
            return reference.repository();
        }
        String name = reference.name();
        Optional<Repository> official = OfficialArtifact.named(name).map(OfficialArtifact::repository);
        for (Setting index : indexes) {
            Optional<Repository> listed = isOfficial(index) ? official : listedIn(index, name, official);
            if (listed.isPresent()) {
                return listed;
            }
        }
        return Optional.empty();
    }

    private Optional<Repository> listedIn(Setting index, String name, Optional<Repository> official) {
        String url = index.get("url").text();
        try {
            if (!Documents.isUrl(url)) {
                throw Failure.unavailable(
                        "fpub reads an index only over HTTP or HTTPS, and not at '" + url + "'",
                        "Write the artifact's whole reference.");
            }
            return supply.locator().index(url).entry(name).map(Entry::repository);
        } catch (Failure unread) {
            Repository assumed = supply.locator().own(name).or(() -> official).orElseThrow(() -> unread);
            if (official.isEmpty()) {
                supply.locator()
                        .log()
                        .notice(index.location().prefix() + name + " is taken to be at " + assumed
                                + ", because this index was not read: " + unread.getMessage());
            }
            return Optional.of(assumed);
        }
    }
}
