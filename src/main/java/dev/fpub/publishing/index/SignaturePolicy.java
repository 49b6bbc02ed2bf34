package dev.fpub.publishing.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Secrets;
import dev.fpub.base.yaml.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An entry's {@code signature.cosign}: whose signature falcoctl demands of every version. */
public record SignaturePolicy(String key, boolean ignoresTlog, String issuer, String identityPattern) {
    static final List<String> KEYS = List.of(
            "certificate-oidc-issuer",
            "certificate-oidc-issuer-regexp",
            "certificate-identity",
            "certificate-identity-regexp",
            "certificate-github-workflow",
            "key",
            "ignore-tlog");

    /** The policy for a key. fpub writes nothing to the transparency log, so falcoctl is told not to look there. */
    public static SignaturePolicy ofKey(String publicKey) {
        return new SignaturePolicy(publicKey, /* ignoresTlog= */ true, "", "");
    }

    public static SignaturePolicy keyless(String issuer, String identityPattern) {
        return new SignaturePolicy("", /* ignoresTlog= */ false, issuer, identityPattern);
    }

    /** The same demand, with the key at another place. */
    public SignaturePolicy withKey(String place) {
        return new SignaturePolicy(place, ignoresTlog, issuer, identityPattern);
    }

    /** Throws if the key itself is given in place of its address, or the address has a login. */
    public static void refuseInline(String publicKey) {
        if (!Secrets.withoutLogin(publicKey).equals(publicKey)) {
            throw Failure.usage(
                    "the public key's URL has a login, which the index would publish",
                    "Put the key where it can be read without one.");
        }
        if (publicKey.contains("-----BEGIN") || Secrets.looksEncoded(publicKey)) {
            throw Failure.usage(
                    "falcoctl cannot use a public key that is written into the index",
                    "Publish the key and give its URL.");
        }
    }

    static SignaturePolicy of(Yaml cosign) {
        return new SignaturePolicy(
                cosign.get("key").text(),
                cosign.get("ignore-tlog").isTrue(),
                cosign.get("certificate-oidc-issuer").text(),
                cosign.get("certificate-identity-regexp").text());
    }

    Map<String, Object> data() {
        Map<String, Object> cosign = new LinkedHashMap<>();
        if (key.isEmpty()) {
            cosign.put("certificate-oidc-issuer", issuer);
            cosign.put("certificate-identity-regexp", identityPattern);
        } else {
            cosign.put("key", key);
            cosign.put("ignore-tlog", ignoresTlog);
        }
        return Map.of("cosign", cosign);
    }
}
