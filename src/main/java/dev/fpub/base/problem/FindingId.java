package dev.fpub.base.problem;

import static dev.fpub.base.problem.Severity.ERROR;
import static dev.fpub.base.problem.Severity.UNCHECKED;
import static dev.fpub.base.problem.Severity.WARNING;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Every kind of finding. Users waive findings by these names, so none may be renamed. */
public enum FindingId {
    PLUGIN_NOT_BUILT(UNCHECKED, "One of a project's several plugins is not built, so `check` went on without it."),
    PLUGIN_NOT_ELF(ERROR, "The file is not an ELF shared library, or is cut short."),
    PLUGIN_MISSING_SYMBOL(ERROR, "A symbol that Falco requires is not exported."),
    PLUGIN_BROKEN_CAPABILITY(ERROR, "A capability is only partly there, or there is none."),
    PLUGIN_WRONG_PLATFORM(ERROR, "The binary is for another platform than the one it is published for."),
    PLUGIN_LOAD_CRASH(ERROR, "The plugin crashed or exited when loaded."),
    PLUGIN_LOAD_HANG(ERROR, "The plugin did not answer within the time limit."),
    PLUGIN_CONFIG_REJECTED(ERROR, "The plugin's init schema rejects its `init-config`."),
    PLUGIN_CRASH(ERROR, "The plugin crashed or exited while it ran."),
    PLUGIN_HANG(ERROR, "A call to the plugin did not return within `--plugin-timeout`."),
    PLUGIN_ERROR(ERROR, "A call to the plugin failed, or gave something on which Falco stops."),
    PLUGIN_UNCHECKED(UNCHECKED, "The plugin was not started, since it cannot run here or needs Falco's thread table."),
    PLUGIN_EVENT_SCHEMA(
            ERROR, "From 0.42, Falco refuses a plugin that reads system calls and names no fitting event schema."),
    PLUGIN_UNDEFINED_SYMBOL(ERROR, "The plugin uses a symbol that none of its libraries has."),
    PLUGIN_NOT_LOADED(WARNING, "This machine lacks a library that the plugin needs, so its own answers are unknown."),
    PLUGIN_NAME_MISMATCH(ERROR, "The plugin reports another name than the release's."),
    PLUGIN_VERSION_MISMATCH(ERROR, "The plugin reports another X.Y.Z than the release's."),
    PLUGIN_API_MISMATCH(ERROR, "`plugin_api_version` differs from what the binary asks for."),
    PLUGIN_API_UNKNOWN(ERROR, "Nothing was loaded and no `plugin_api_version` was given."),
    PLUGIN_API_UNSUPPORTED(WARNING, "No known Falco loads this plugin API version."),
    PLUGIN_BAD_NAME(ERROR, "The name is malformed, reserved or taken."),
    PLUGIN_BAD_SOURCE(ERROR, "The event source is malformed or reserved."),
    PLUGIN_BAD_ID(ERROR, "The id is out of range or taken."),
    PLUGIN_BAD_VERSION(ERROR, "The plugin's version or API version does not start with three numbers."),
    PLUGIN_BAD_FIELDS(ERROR, "The plugin's list of fields is not one that Falco accepts."),
    PLUGIN_FIELD_CLASH(ERROR, "A plugin offers a field that Falco or another plugin offers on the same source."),
    PLUGIN_BUILDS_DIFFER(ERROR, "The builds for two platforms are not of the same version of the plugin."),
    PLUGIN_OTHER_COMMIT(ERROR, "The library was built from another commit than the one that is released."),
    PLUGIN_BAD_INIT_SCHEMA(ERROR, "The plugin's init schema is not a JSON object."),
    PLUGIN_DEVELOPMENT_ID(WARNING, "The id is 999, which is for development."),
    PLUGIN_GLIBC_LIMIT(ERROR, "The binary needs a newer glibc than `max-glibc` in fpub.yaml."),
    PLUGIN_GLIBC_HIGH(WARNING, "The binary needs a newer glibc than 2.31, which official plugins are built on."),
    PLUGIN_PRIVATE_LIBRARY(WARNING, "The binary looks for a library in a folder of the machine that built it."),
    PLUGIN_FILE_NAMES_DIFFER(WARNING, "The installed file has another name on each platform."),

    RULES_INVALID_YAML(ERROR, "The file is not YAML, or not a list."),
    RULES_MISSING_KEY(ERROR, "A rule, macro or list lacks a key that Falco requires."),
    RULES_UNKNOWN_PRIORITY(ERROR, "Falco does not know the priority."),
    RULES_BAD_ENGINE_VERSION(ERROR, "`required_engine_version` is neither X.Y.Z nor a whole number."),
    RULES_BAD_PLUGIN_REQUIREMENT(ERROR, "An item of `required_plugin_versions` lacks a name or a version."),
    RULES_BAD_VALUE(ERROR, "A key's value is of another type than Falco wants."),
    RULES_BAD_OVERRIDE(ERROR, "An `override` or an `append` is malformed, or changes a rule's source."),
    RULES_NOTHING_TO_OVERRIDE(ERROR, "An item changes a rule, macro or list that nothing before it defines."),
    RULES_BAD_EXCEPTION(ERROR, "An exception's name, fields, comps and values do not fit together."),
    RULES_BAD_CONDITION(ERROR, "A condition does not parse."),
    RULES_UNDEFINED_MACRO(ERROR, "A condition uses a macro that is not defined, or a macro uses a later one."),
    RULES_MACRO_CYCLE(ERROR, "A macro leads back to itself."),
    RULES_TOO_LARGE(ERROR, "A condition nests too deep, or grows past a limit once its macros and lists are put in."),
    RULES_UNKNOWN_FIELD(ERROR, "Neither Falco nor a plugin offers the field to the rule's source."),
    RULES_UNKNOWN_EVENT(ERROR, "Falco does not know the event type."),
    RULES_BAD_ARGUMENT(ERROR, "A field lacks its argument, or has one that it does not take."),
    RULES_BAD_COMPARISON(ERROR, "An operator, a transformer or a value does not suit the field's type."),
    RULES_BAD_REGEX(ERROR, "A pattern is not in RE2's POSIX syntax."),
    RULES_BAD_OUTPUT(ERROR, "A `%` in an output is not followed by a field that Falco can print."),
    RULES_ENGINE_UNMET(ERROR, "A release given with `--falco` has an older engine than the rules ask for."),
    RULES_ENGINE_UNKNOWN(
            ERROR, "No Falco that fpub knows has the engine that the rules ask for, and no newer one is named."),
    RULES_NEW_OUTSIDE_NAME(
            ERROR,
            "The rules use a name that nothing is known to define, and that their users have not needed so far."),
    RULES_OUTSIDE_NAME(WARNING, "Neither the rules nor Falco's default rules define the name, and no base is given."),
    RULES_UNDECLARED_PLUGIN(WARNING, "A known plugin's field or source is used, but the rules do not require it."),
    RULES_UNKNOWN_SOURCE(WARNING, "No plugin that fpub knows offers the rule's source."),
    RULES_SKIPPED(WARNING, "`skip-if-unknown-filter` makes every release skip the rule."),
    RULES_EVERY_EVENT(WARNING, "A rule is tried on nearly every type of event."),
    RULES_NO_EVENT(WARNING, "No type of event can match a rule."),
    RULES_DEPRECATED(WARNING, "A form or a field is deprecated."),
    RULES_SUSPECT_VALUE(WARNING, "A value looks like a field or a transformer, or can never match."),
    RULES_CRASH(ERROR, "Falco accepts the comparison or the output, and crashes or stops when an event reaches it."),
    RULES_NEVER_TRUE(WARNING, "A rule, or a comparison in it, is false for every event."),
    RULES_VALUES_IGNORED(
            WARNING, "Falco loads the comparison, but ignores some of its values or does not test what it says."),
    RULES_HIDDEN(
            WARNING, "An earlier rule matches every event that this one does, so by default this one never alerts."),
    RULES_APPEND_BINDS_LAST(
            WARNING,
            "An appended `and` narrows only the last branch of a condition that has `or` outside all brackets."),
    RULES_PRIORITY_CASE(WARNING, "The priority is not in capitals, so the file fails Falco's schema."),
    RULES_NEARLY_A_LIST(WARNING, "A value was likely meant as a list's name."),
    RULES_BAD_NAME(WARNING, "A macro or a list has a name that conditions cannot use."),
    RULES_DEFINED_TWICE(WARNING, "One release defines a name twice, with no `override`."),
    RULES_REPLACES_BASE(
            WARNING, "A name of the base is defined anew with no `override`, and it is no hook for tuning."),
    RULES_NEARLY_A_HOOK(WARNING, "Nothing uses a macro or a list, and its name is nearly that of a hook of the base."),
    RULES_BAD_WAIVER(WARNING, "A comment `fpub:ignore` names no known id, or stands at no item."),
    LOCK_INVALID(
            ERROR, "fpub.lock has a base twice, or a version that is not its digest's or that its tag does not allow."),
    BASE_ENGINE_NEWER(WARNING, "The locked base needs a newer engine than the rules declare."),
    BASE_NAME_GONE(WARNING, "`update`: the new base lacks a name that the rules use or override."),
    BASE_CHANGE_DISCARDED(WARNING, "`update`: the new base changes something that the rules replace."),
    BASE_CHANGE_TAKEN(WARNING, "`update`: the new base changes something that the rules use or append to."),
    BASE_NAME_TAKEN(WARNING, "`update`: the new base has a name that the rules define, and theirs replaces it."),
    BASE_FALCO(
            WARNING,
            "`update`: the new base does not load on some release of Falco, or has rules that cannot fire there."),
    RULES_UNKNOWN_KEY(WARNING, "Falco ignores this key."),
    RULES_REPEATED_KEY(WARNING, "An item has a key twice, and Falco reads only the first."),
    RULES_MISPLACED_KEY(WARNING, "A requirement stands inside another item, which Falco then drops."),
    RULES_SEVERAL_DOCUMENTS(WARNING, "The file has more than one YAML document."),
    RULES_NOT_UTF8(WARNING, "The file has a byte that is not UTF-8."),
    RULES_FILE_NAME(WARNING, "The file is not named `*.yaml` or `*.yml`, so Falco passes over it in a folder."),
    RULES_EMPTY(ERROR, "A rules file of the release is empty, or the release has nothing but comments."),
    RULES_SEVERAL_FILES(WARNING, "The release has several files, which falco-operator refuses."),
    RULES_ORDER_CHANGED(WARNING, "Users load the files in another order than their paths or `files` give."),
    RULES_FILES_CHANGED(WARNING, "The release adds, drops or renames a file, which users must follow by hand."),
    RULES_FILE_OFFICIAL(WARNING, "A file is installed over one of Falco's own."),
    RULES_SYMLINK_SKIPPED(WARNING, "A symlink in a folder of rules is left out."),
    RULES_UNCHECKED(
            UNCHECKED,
            "A field may be a plugin's that fpub has not seen, `--only` leaves a plugin's rules out, or there are too many findings to show."),
    RULES_UNMET_NEED(ERROR, "The plugin's version does not meet what the rules require."),
    RULES_NO_ENGINE_VERSION(WARNING, "The rules state no engine version."),
    RULES_UNKNOWN_ITEM(WARNING, "Falco does not know this kind of item."),
    RULES_FOREIGN_SOURCE(WARNING, "A rule's source is not the plugin's."),
    RULES_STEP_TOO_SMALL(WARNING, "The version step is smaller than the changes since the last release."),

    HELM_REFUSES(ERROR, "Helm cannot render the chart with these values."),
    VALUES_IGNORED(
            WARNING, "A key of the values or of a resource has no effect: it is misspelt, misplaced or repeated."),
    INSTALL_FAILS(ERROR, "falcoctl or the operator cannot install what the deployment names."),
    CONFIG_REFUSED(ERROR, "Falco exits on this key of falco.yaml, or on this argument."),
    CONFIG_IGNORED(WARNING, "A key of falco.yaml has no effect: this Falco lacks it, or it matches no rule."),
    PLUGIN_MISSING(
            ERROR, "A plugin that Falco is to load is not installed, or one that the rules require is not loaded."),
    FILE_NOT_LOADED(WARNING, "A rules file is installed, and `rules_files` does not lead to it."),
    FILE_MISSING(WARNING, "`rules_files` names a file that is not there, which Falco skips in silence."),
    FILE_LOADED_TWICE(WARNING, "`rules_files` leads to a file twice, which undoes the overrides in between."),
    RULES_OFF(
            WARNING,
            "A rule of your own cannot alert in this deployment, because of its priority, its source or its system call."),
    FOLLOW_REPLACES(WARNING, "falcoctl's sidecar will replace the installed rules with another release."),
    SOURCE_IN_DAEMONSET(WARNING, "A plugin that gives events runs on every node, so each node opens its source."),
    DEPLOYMENT_UNCHECKED(
            UNCHECKED,
            "Something that fpub cannot see, such as a volume, a secret or a variable, could change the answer."),
    DEPLOYMENT_BROKEN(
            ERROR, "A deployment of fpub.yaml would not start, or would fail a test, once the tags have moved."),

    TEST_INVALID(ERROR, "A test has an unknown rule, field or key, a value of the wrong type, or no case."),
    TEST_FAILED(ERROR, "A rule does not do what a case of its test expects, or fpub cannot tell."),
    TEST_NOT_RUN(ERROR, "A case needs a plugin that is missing, or that cannot run here."),
    TEST_VACUOUS(
            ERROR,
            "A silent case is silent only because it leaves a field out, or the plugin cannot read its payload."),
    EVENT_INVALID(ERROR, "A line that `fpub eval` was given is not an event."),
    ARCHIVE_INVALID(ERROR, "falcoctl cannot unpack the archive: it is cut short, or has links or `..`."),
    ARCHIVE_MAC_ENTRIES(WARNING, "The archive has the `._` entries that macOS's tar adds."),
    ARCHIVE_FOLDERS(WARNING, "The archive has folders, which `falcoctl artifact follow` mishandles before 0.11."),
    METADATA_REPLACED(WARNING, "A flag replaced requirements or dependencies that the rules state."),
    TAG_NOT_THE_VERSION(WARNING, "A tag looks like another version than the one published."),
    TAG_MISPLACED(ERROR, "A floating tag is not on the highest stable version in its range."),
    PLATFORM_DROPPED(
            WARNING, "A floating tag or a channel moves to a release that lacks a platform of the one before."),
    FOLLOWERS_BROKEN(
            ERROR,
            "Nodes that follow `X.Y`, a channel or a guarded `X` could not load the new rules with the plugin and base that they have."),
    FOLLOWERS_LEFT_BEHIND(
            WARNING,
            "Nodes that follow `latest` or another wide tag could not load the new rules with the plugin and base that they have."),
    FOLLOWERS_UNCHECKED(UNCHECKED, "fpub could not tell which plugin or base the nodes that follow a tag have."),
    EARLIER_RELEASE_UNCHECKED(
            UNCHECKED, "An earlier release is damaged or too large, so it was not compared with this one."),
    RELEASE_INCOMPLETE(
            ERROR, "A push stopped halfway: a version depends on one of the project's that is not published."),
    CHANNEL_SPLIT(ERROR, "A channel is on one release for a plugin, and on another for its rules."),
    CHANNEL_STRANDED(WARNING, "A channel stays on a yanked version, since no earlier choice is known."),
    YANK_PARTIAL(WARNING, "An artifact that is not yanked depends on the yanked one, or was released with it."),
    TAGS_UNCHECKED(UNCHECKED, "The registry did not let fpub look at a repository's tags."),
    GIT_UNCOMMITTED_RELEASE(ERROR, "The rules or fpub.yaml are not as the commit has them."),
    GIT_LFS_POINTER(ERROR, "The file is a Git LFS pointer, and not the real file."),
    GIT_UNCOMMITTED_OTHER(WARNING, "Other files have uncommitted changes."),
    PACKAGE_PRIVATE(WARNING, "A new repository on ghcr.io or quay.io cannot be pulled anonymously."),

    CATALOGUE_INVALID(
            ERROR, "A registry.yaml cannot be read, or an entry has a bad or missing name, id, source or path."),
    CATALOGUE_DUPLICATE(ERROR, "Two entries of a registry.yaml have the same name or the same id."),
    CATALOGUE_FILE_MISSING(WARNING, "A registry.yaml lists a rules file that is not there."),
    INDEX_INVALID(ERROR, "The index is not a list of entries, or an entry lacks a key that falcoctl needs."),
    INDEX_DUPLICATE_NAME(ERROR, "Two entries have one name, which makes falcoctl reject the file."),
    INDEX_UNKNOWN_KEY(WARNING, "falcoctl ignores this key."),
    INDEX_SEVERAL_DOCUMENTS(WARNING, "falcoctl reads only the first YAML document."),
    INDEX_PATH_MISMATCH(ERROR, "The index sends users to another repository than the release's."),
    INDEX_TYPE_MISMATCH(ERROR, "The entry's type is not the artifact's."),
    INDEX_NAME_MISMATCH(ERROR, "The entry's name is not the artifact's, so falcoctl skips its signature."),

    INDEX_NAME_OFFICIAL(WARNING, "Falco's official index has an artifact of this name."),

    ARTIFACT_UNRELEASED(WARNING, "The repository has only pre-releases so far, and so no `latest`."),
    ARTIFACT_MISSING(ERROR, "The repository or its `latest` tag does not exist, or cannot be pulled."),
    ARTIFACT_DAMAGED(ERROR, "A manifest or blob is missing, malformed or does not match its digest."),
    ARTIFACT_PLATFORM_MISSING(ERROR, "A plugin is not published for a platform under the name falcoctl looks for."),
    DEPENDENCY_MISSING(ERROR, "The exact tag of a dependency does not exist."),
    DEPENDENCY_ALTERNATIVE_MISSING(WARNING, "The exact tag of an alternative does not exist."),
    DEPENDENCY_CONFLICT(ERROR, "Two major versions of one artifact are needed."),
    DEPENDENCY_UNMET(ERROR, "A dependency installs a version of a plugin that the rules do not accept."),
    DEPENDENCY_SHIPPED(WARNING, "A dependency would replace a plugin that Falco ships."),
    DEPENDENCY_DOWNGRADE(
            WARNING, "A dependency's exact tag is older than that plugin's `latest`, so falcoctl downgrades it."),
    DEPENDENCY_UNCHECKED(
            UNCHECKED, "No given index names the dependency, or its registry did not answer. This fails `verify`."),
    FALCO_INCOMPATIBLE(ERROR, "The Falco release given with `--falco` does not load this plugin API version."),
    FALCO_DROPPED(
            WARNING,
            "A floating tag or a channel moves to a release that needs a newer or an older Falco than the one before."),
    FALCO_REFUSED(ERROR, "The Falco given with `--falco-program` refuses the rules or the plugin."),
    FALCO_WARNED(WARNING, "The Falco given with `--falco-program` warns of the rules."),
    FALCO_UNCHECKED(UNCHECKED, "fpub does not know the Falco release, or lacks what it takes to compare with it."),

    SIGNATURE_INVALID(ERROR, "No signature by the index's key covers the artifact."),
    SIGNATURE_ONE_FORMAT(WARNING, "Only a bundle exists, which falcoctl before 0.12 cannot read."),
    SIGNATURE_UNCHECKED(
            UNCHECKED, "The signature's key is out of reach, or it takes cosign to verify it. This fails `verify`."),
    SIGNATURE_NOT_MADE(
            ERROR,
            "A tag would move to an unsigned release, though the index demands a signature or the last release has one."),
    SIGNATURE_OTHER_KEY(ERROR, "The signing key does not belong to the published public key."),
    SIGNATURE_NOT_INDEXED(WARNING, "The artifact is signed, but the index cannot say with which key."),
    SIGNATURE_OLDER_UNSIGNED(ERROR, "The index would demand a signature that some published versions lack."),
    SIGNATURE_REUSABLE_WORKFLOW(
            ERROR, "The index would accept the keyless signatures of a workflow that others may call.");

    private final Severity severity;
    private final String meaning;

    FindingId(Severity severity, String meaning) {
        this.severity = severity;
        this.meaning = meaning;
    }

    public static FindingId parse(String label, Location location) {
        List<String> labels = Stream.of(values()).map(FindingId::label).toList();
        if (!labels.contains(label)) {
            throw Failure.usage(
                    location.prefix() + "no finding has the id '" + label + "'",
                    Spelling.hint(label, labels).orElse("Use the id shown in brackets after the finding."));
        }
        return values()[labels.indexOf(label)];
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Severity severity() {
        return severity;
    }

    public String meaning() {
        return meaning;
    }

    /** For a finding after which the work cannot go on. */
    public Failure failure(Location location, String message, String fix) {
        return Failure.of(at(location, message, fix));
    }

    public Finding at(Location location, String message, String fix) {
        return new Finding(this, severity, location, message, fix);
    }
}
