package dev.fpub.registry.http;

import dev.fpub.base.problem.Log;
import java.util.HashSet;
import java.util.Set;

/** Shows what registries say in {@code Warning} headers, each text once. The distribution spec gives them the code 299. */
final class Warnings {
    private static final int MOST = 10;
    private static final int LONGEST = 500;

    private final Set<String> shown = new HashSet<>();
    private final Log log;

    Warnings(Log log) {
        this.log = log;
    }

    void showFrom(Response response) {
        HeaderScanner scanner = new HeaderScanner(response.header("warning"));
        for (scanner.skip(", \t"); !scanner.atEnd(); scanner.skip(", \t")) {
            String code = scanner.until(" \t");
            scanner.until(" \t");
            String text = scanner.value(",");
            scanner.until(",");
            if (code.equals("299") && !text.isBlank() && isNew(text)) {
                log.notice(Origin.of(response.request().uri()) + " warns: "
                        + text.substring(0, Math.min(text.length(), LONGEST)));
            }
        }
    }

    private synchronized boolean isNew(String text) {
        return shown.size() < MOST && shown.add(text);
    }
}
