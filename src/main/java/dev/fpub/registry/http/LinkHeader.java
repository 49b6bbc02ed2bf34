package dev.fpub.registry.http;

import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The Link header (RFC 8288), as far as paging needs it. */
public final class LinkHeader {
    private LinkHeader() {}

    /** The target of {@code rel=next}. A malformed header throws, since taking it for the last page would hide tags. */
    public static Optional<String> next(String header) {
        HeaderScanner scanner = new HeaderScanner(header);
        while (!scanner.atEnd()) {
            boolean opened = scanner.take('<');
            String target = scanner.until(">");
            if (!opened || !scanner.take('>')) {
                throw Failure.unavailable(
                        "the registry sent a malformed Link header, so its list may be incomplete",
                        "Report it to the registry's operator.");
            }
            while (scanner.take(';')) {
                String name = scanner.until("=;, \t");
                String value = scanner.take('=') ? scanner.value(";, \t") : "";
                if (name.equalsIgnoreCase("rel")
                        && List.of(value.toLowerCase(Locale.ROOT).split(" ")).contains("next")) {
                    return Optional.of(target);
                }
            }
            scanner.skip(", \t");
        }
        return Optional.empty();
    }
}
