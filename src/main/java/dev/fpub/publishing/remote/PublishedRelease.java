package dev.fpub.publishing.remote;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The artifacts that were published together under one version. */
public record PublishedRelease(Version version, List<Member> members) {

    /** One of them, and its repository's tags. */
    public record Member(Address address, TagReader reader, TagState state, Artifact artifact) {
        public String name() {
            return address.name();
        }

        /** Whether the two are from one commit, or one depends on the other's very version. */
        boolean belongsWith(Member other) {
            return revision().equals(other.revision()) || (dependsOn(other) && other.dependsOn(this));
        }

        private boolean dependsOn(Member other) {
            Need need = new Need(other.name(), other.artifact.config().version());
            return artifact.config().dependencies().stream()
                    .anyMatch(dependency -> dependency.choices().contains(need));
        }

        private String revision() {
            return artifact.root().annotations().getOrDefault(Annotations.REVISION, "");
        }
    }

    /**
     * Finds those of the artifacts that have the version. It throws if none has, or if a monorepo has used the number
     * for two releases and {@code only} does not choose.
     */
    public static PublishedRelease find(AddressBook addresses, String versionOrTag, List<String> only, Stores stores) {
        AddressBook.Choice choice = addresses.releasedBy(versionOrTag, only);
        Version version = choice.version();
        Index index = addresses.destinations().project().index();
        List<Member> members = Parallel.flatMap(
                choice.addresses(),
                address -> member(address, version, stores, index).stream().toList());

        List<Address> lacking = choice.addresses().stream()
                .filter(address -> members.stream().noneMatch(member -> member.address.equals(address)))
                .toList();
        if (members.isEmpty() || (!only.isEmpty() && !lacking.isEmpty())) {
            throw Failure.refused(
                    lacking.stream()
                                    .map(address -> address.repository().toString())
                                    .collect(joining(" and ")) + (lacking.size() == 1 ? " has" : " have")
                            + " no version " + version,
                    "`fpub tags " + lacking.get(0).repository() + "` lists the versions.");
        }
        Optional<Member> stranger = members.stream()
                .filter(member -> only.isEmpty() && !member.belongsWith(members.get(0)))
                .findFirst();
        if (stranger.isPresent()) {
            throw Failure.usage(
                    members.get(0).name() + " and " + stranger.get().name() + " each have a version " + version
                            + ", from different commits",
                    "Give the release's git tag in place of the version, or name its artifacts with --only.");
        }
        return new PublishedRelease(version, members);
    }

    private static Optional<Member> member(Address address, Version version, Stores stores, Index index) {
        TagReader reader = new TagReader(stores.toRead(address.repository()));
        Supplier<Optional<Member>> read = () -> {
            TagState state = reader.around(version, List.of());
            return state.tagOf(version).map(tag -> new Member(address, reader, state, reader.artifact(state, version)));
        };
        // An artifact that the index does not list beside the others may never have been released.
        boolean mayBeNew =
                !index.entries().isEmpty() && index.entry(address.name()).isEmpty();
        return mayBeNew ? Denial.orAbsent(address.repository(), read, Optional.empty()) : read.get();
    }
}
