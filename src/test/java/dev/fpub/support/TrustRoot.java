package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.oci.Digest;
import dev.fpub.yaml.Json;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A Sigstore trust root that trusts nobody, as a TUF repository on loopback. falcoctl loads a root even to verify with
 * a key, and would otherwise fetch the public one.
 */
final class TrustRoot {
    private static final String TRUSTED_ROOT =
            "{\"mediaType\":\"application/vnd.dev.sigstore.trustedroot+json;version=0.1\"}";
    private static final int ED25519_KEY_BYTES = 32;

    static final FileServer SERVER = new FileServer(write(Shell.SCRATCH.resolve("sigstore")));

    private TrustRoot() {}

    /** TUF signs canonical JSON, so each document is written compactly and with its keys sorted. */
    private static Path write(Path folder) {
        try {
            KeyPair keys = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
            byte[] encoded = keys.getPublic().getEncoded();
            String key = "{\"keytype\":\"ed25519\",\"keyval\":{\"public\":\""
                    + HexFormat.of().formatHex(encoded, encoded.length - ED25519_KEY_BYTES, encoded.length)
                    + "\"},\"scheme\":\"ed25519\"}";
            String keyId = Digest.of(key.getBytes(UTF_8)).hex();
            Map<String, Object> signer = sorted("keyids", List.of(keyId), "threshold", 1);
            Map<String, Object> target = sorted(
                    "hashes",
                    Map.of("sha256", Digest.of(TRUSTED_ROOT.getBytes(UTF_8)).hex()),
                    "length",
                    TRUSTED_ROOT.length());
            Map<String, Map<String, Object>> roles = Map.of(
                    "root",
                            sorted(
                                    "consistent_snapshot", false,
                                    "keys", Map.of(keyId, Json.parseOrEmpty(key.getBytes(UTF_8))),
                                    "roles",
                                            sorted(
                                                    "root",
                                                    signer,
                                                    "snapshot",
                                                    signer,
                                                    "targets",
                                                    signer,
                                                    "timestamp",
                                                    signer)),
                    "targets", sorted("targets", Map.of("trusted_root.json", target)),
                    "snapshot", sorted("meta", Map.of("targets.json", Map.of("version", 1))),
                    "timestamp", sorted("meta", Map.of("snapshot.json", Map.of("version", 1))));
            for (Map.Entry<String, Map<String, Object>> role : roles.entrySet()) {
                Map<String, Object> members = role.getValue();
                members.putAll(sorted(
                        "_type",
                        role.getKey(),
                        "expires",
                        "2100-01-01T00:00:00Z",
                        "spec_version",
                        "1.0.31",
                        "version",
                        1));
                Samples.write(folder.resolve(role.getKey() + ".json"), signed(members, keyId, keys));
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        Samples.write(folder.resolve("targets/trusted_root.json"), TRUSTED_ROOT);
        Samples.write(folder.resolve("ctlog.pub"), PemKeys.generate().publicKey());
        return folder;
    }

    private static byte[] signed(Map<String, Object> members, String keyId, KeyPair keys)
            throws GeneralSecurityException {
        JsonObject document = new JsonObject();
        members.forEach(document::put);
        Signature signature = Signature.getInstance("Ed25519");
        signature.initSign(keys.getPrivate());
        signature.update(document.bytes());
        return new JsonObject()
                .put(
                        "signatures",
                        List.of(Map.of("keyid", keyId, "sig", HexFormat.of().formatHex(signature.sign()))))
                .put("signed", document)
                .bytes();
    }

    private static Map<String, Object> sorted(Object... keysAndValues) {
        Map<String, Object> map = new TreeMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            map.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return map;
    }
}
