package dev.fpub.registry.http;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** How to reach servers. {@code plainHttp} says for which hosts the user gave up TLS. */
public record HttpSettings(
        Predicate<String> plainHttp,
        Optional<Path> caFile,
        Duration timeout,
        int retries,
        Map<String, String> environment,
        LongSupplier nanoClock) {}
