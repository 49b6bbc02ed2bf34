package dev.fpub.registry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code HTTPS_PROXY}, {@code HTTP_PROXY} and {@code NO_PROXY}, read as Go reads them, so fpub and falcoctl agree. */
public final class Proxies extends ProxySelector {
    private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
    private static final Pattern RANGE = Pattern.compile("([\\d.]+)/(\\d|[12]\\d|3[0-2])");

    private final Map<String, String> environment;

    public Proxies(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public List<Proxy> select(URI uri) {
        return List.of(proxyFor(uri)
                .map(Origin::of)
                .map(proxy ->
                        new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())))
                .orElse(Proxy.NO_PROXY));
    }

    @Override
    public void connectFailed(URI uri, SocketAddress address, IOException cause) {
        // There is only one proxy, so there is nothing to learn from this.
    }

    Optional<String> authorization(URI uri) {
        return proxyFor(uri)
                .map(URI::getUserInfo)
                .map(login -> "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }

    Optional<URI> proxyFor(URI uri) {
        Origin target = Origin.of(uri);
        String name = target.isSecure() ? "HTTPS_PROXY" : "HTTP_PROXY";
        String proxy = variable(name);
        if (proxy.isEmpty()
                || isLoopback(target.host())
                || Stream.of(variable("NO_PROXY").split("[,\\s]+"))
                        .anyMatch(rule -> exempts(rule.toLowerCase(Locale.ROOT), target))) {
            return Optional.empty();
        }
        return Optional.of(Origin.parseUrl(proxy.contains("://") ? proxy : "http://" + proxy)
                .filter(url -> !Origin.of(url).isSecure())
                .orElseThrow(() -> Failure.usage(
                        name + " is not the URL of an HTTP proxy", "Set it to http://[USER:PASSWORD@]HOST:PORT.")));
    }

    private String variable(String name) {
        String upper = environment.getOrDefault(name, "");
        return (upper.isEmpty() ? environment.getOrDefault(name.toLowerCase(Locale.ROOT), "") : upper).strip();
    }

    private static boolean isLoopback(String host) {
        return host.equals("localhost")
                || host.equals("[::1]")
                || (host.startsWith("127.") && IPV4.matcher(host).matches());
    }

    private static boolean exempts(String rule, Origin target) {
        Matcher range = RANGE.matcher(rule);
        if (range.matches()) {
            int hostBits = 32 - Integer.parseInt(range.group(2));
            return IPV4.matcher(target.host()).matches()
                    && IPV4.matcher(range.group(1)).matches()
                    && address(target.host()) >> hostBits == address(range.group(1)) >> hostBits;
        }
        String domain = rule.replaceFirst(":" + target.port() + "$", "").replaceFirst("^\\*\\.", ".");
        return rule.equals("*")
                || target.host().equals(domain)
                || (!domain.isEmpty() && target.host().endsWith(domain.startsWith(".") ? domain : "." + domain));
    }

    private static long address(String dotted) {
        return Stream.of(dotted.split("\\.")).mapToLong(Long::parseLong).reduce(0, (high, low) -> high << 8 | low);
    }
}
