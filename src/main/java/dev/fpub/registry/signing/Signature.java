package dev.fpub.registry.signing;

import dev.fpub.base.tasks.Task;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A signature as found in a store, not yet verified. {@code subjects} are the digests that its message names,
 * {@code certificate} is DER or empty, and {@code logged} says that it claims an entry in the transparency log.
 */
public record Signature(
        Format format, byte[] message, byte[] value, List<String> subjects, byte[] certificate, boolean logged) {
    /**
     * cosign's two formats. falcoctl before 0.12 reads only the tag format; later releases read it only where there is
     * no bundle.
     */
    public enum Format {
        TAG,
        BUNDLE;

        public static final Set<Format> BOTH = Set.of(TAG, BUNDLE);
    }

    /** Reads a digest's signatures in both formats. */
    public static List<Signature> find(Store store, Digest root) {
        Task<List<Signature>> tagged = Task.start(() -> new TagFormat(store, root).read());
        List<Signature> bundled = new BundleFormat(store, root).read();
        return Stream.concat(tagged.join().stream(), bundled.stream()).toList();
    }

    /** The formats in which the identity has signed this very digest. */
    public static Set<Format> formatsBy(Identity identity, List<Signature> signatures, Digest root) {
        return signatures.stream()
                .filter(each -> each.covers(root) && identity.made(each))
                .map(Signature::format)
                .collect(Collectors.toSet());
    }

    /** Copies all of a digest's signatures, whoever made them, and returns whether anything was written. */
    public static boolean copy(Store from, Store to, Digest root, Set<Format> formats) {
        boolean tagged = new TagFormat(to, root).merge(new TagFormat(from, root).layers(), from);
        Referrers destination = new Referrers(to, root);
        boolean bundled = false;
        for (Manifest referrer :
                formats.contains(Format.BUNDLE) ? new Referrers(from, root).manifests() : List.<Manifest>of()) {
            bundled |= destination.add(referrer, from);
        }
        return tagged || bundled;
    }

    public boolean covers(Digest root) {
        return subjects.contains(root.toString());
    }
}
