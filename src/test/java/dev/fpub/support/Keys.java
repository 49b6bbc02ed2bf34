package dev.fpub.support;

import dev.fpub.base.tasks.Memo;
import java.nio.file.Path;

/** Keys made by the real cosign and openssl. A key's public half is {@code NAME.pub} in {@link #SERVER}. */
public final class Keys {
    public static final String PASSWORD = "pässword";
    public static final Path FOLDER =
            Samples.write(Shell.SCRATCH.resolve("keys/.keep"), "").getParent();
    public static final FileServer SERVER = new FileServer(FOLDER);
    public static final Fpub FPUB = Fpub.PLAIN.with("COSIGN_PASSWORD", PASSWORD);

    private static final Memo<String, Path> KEYS = new Memo<>(Keys::make);

    private Keys() {}

    public static Path key(String name) {
        return KEYS.get(name);
    }

    public static String publicUrl(String name) {
        key(name);
        return SERVER.url("/" + name + ".pub");
    }

    /** With a proxy that is a closed loopback port, so that a call to a public host would fail here. */
    public static Run cosign(Object... parts) {
        return Shell.in(FOLDER)
                .with("COSIGN_PASSWORD", PASSWORD)
                .with("HTTPS_PROXY", "http://127.0.0.1:1")
                .run("cosign", Shell.words(parts));
    }

    public static void cosignSign(String name, String reference, boolean bundle) {
        cosign(
                        "sign --tlog-upload=false --use-signing-config=false --yes --new-bundle-format=" + bundle,
                        "--key",
                        key(name),
                        reference)
                .ok();
    }

    public static Run cosignVerify(String name, String reference) {
        key(name);
        return cosign("verify --insecure-ignore-tlog --key", name + ".pub", reference);
    }

    private static Path make(String name) {
        String openssl =
                switch (name) {
                    case "p256" -> "ecparam -name prime256v1 -genkey";
                    case "p384" -> "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-384";
                    case "rsa" -> "genrsa -traditional 2048";
                    case "ed25519" -> "genpkey -algorithm ed25519";
                    default -> "";
                };
        if (name.startsWith("imported-")) {
            cosign("import-key-pair --key", key(name.substring("imported-".length())), "--output-key-prefix", name)
                    .ok();
        } else if (openssl.isEmpty()) {
            cosign("generate-key-pair --output-key-prefix", name).ok();
        } else {
            Shell.in(FOLDER)
                    .script("openssl " + openssl + " > " + name + ".key; openssl pkey -pubout -in " + name + ".key > "
                            + name + ".pub")
                    .ok();
        }
        return FOLDER.resolve(name + ".key");
    }
}
