package dev.fpub.command.snippet;

import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.SignaturePolicy;
import java.util.ArrayList;
import java.util.List;

/** Comments on what falcoctl needs in order to verify the signatures that an index demands. */
final class SignatureNotes {
    private SignatureNotes() {}

    static List<String> of(Delivery delivery, List<Entry> index) {
        List<SignaturePolicy> demanded = index.stream()
                .filter(entry -> delivery.all().stream()
                        .anyMatch(each -> each.name().equals(entry.name()) && entry.isAt(each.repository())))
                .flatMap(entry -> entry.signature().stream())
                .toList();
        if (demanded.isEmpty() || delivery.indexes().isEmpty()) {
            return List.of();
        }
        List<String> lines =
                new ArrayList<>(List.of("", "# The index demands a signature. To verify it, falcoctl needs:"));
        demanded.stream()
                .map(SignaturePolicy::key)
                .filter(key -> !key.isEmpty())
                .distinct()
                .forEach(key -> lines.add("#   - the public key, " + place(key)));
        lines.add("#   - Sigstore's trust root, which it fetches from tuf-repo-cdn.sigstore.dev.");
        if (demanded.stream().noneMatch(policy -> policy.key().isEmpty())) {
            lines.addAll(List.of(
                    "#     With no internet, serve a root of your own, and set TUF_MIRROR, TUF_ROOT_JSON and",
                    "#     SIGSTORE_CT_LOG_PUBLIC_KEY_FILE. fpub's guide to a signed mirror shows how."));
        }
        return lines;
    }

    private static String place(String key) {
        if (key.startsWith("env://")) {
            return "in the variable " + key.substring("env://".length()) + ".";
        }
        if (key.contains("://")) {
            return "which it fetches from " + key;
        }
        return "as the file " + key + (key.startsWith("/") ? "" : " in the folder that it runs in")
                + ". Get that from the publisher.";
    }
}
