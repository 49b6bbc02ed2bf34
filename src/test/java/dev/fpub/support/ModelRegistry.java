package dev.fpub.support;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A registry in memory, for behaviour that a real one here cannot show and for sweeps that would take too long on it.
 * Like a real one, it refuses a manifest whose parts it lacks.
 */
public final class ModelRegistry extends Server {
    private static final Pattern ROUTE =
            Pattern.compile("/v2/(.+?)/(tags/list|blobs/uploads|blobs|manifests|referrers)/?(.*)");

    /** Keyed by {@code repository@digest} and {@code repository:tag}. */
    private final Map<String, byte[]> content = new ConcurrentHashMap<>();

    private final Map<String, String> tags = Collections.synchronizedMap(new LinkedHashMap<>());
    private final List<String> tagHistory = new CopyOnWriteArrayList<>();

    private final Set<String> unreplicated = ConcurrentHashMap.newKeySet();
    private volatile Optional<Set<String>> listed = Optional.empty();

    public ModelRegistry() {
        super(call -> Reply.CUT);
        behave();
    }

    public void behave() {
        answerWith(this::act);
    }

    /** From now on, listings show no new tag, and each new manifest or tag is a 404 when it is first read. */
    public void lag() {
        listed = Optional.of(tags().keySet());
    }

    /** Answers the matching calls otherwise. */
    public void when(Predicate<Call> matches, Function<Call, Reply> instead) {
        answerWith(call -> matches.test(call) ? instead.apply(call) : act(call));
    }

    public Reply act(Call call) {
        Matcher route = ROUTE.matcher(call.path());
        if (!route.matches()) {
            return Reply.of(call.path().equals("/v2/") ? 200 : 404, "");
        }
        String repository = route.group(1);
        return switch (route.group(2)) {
            case "tags/list" -> {
                List<String> names = tagsOf(repository).stream()
                        .filter(tag -> listed.map(old -> old.contains(repository + ":" + tag))
                                .orElse(true))
                        .toList();
                yield names.isEmpty() ? Reply.error(404, "NAME_UNKNOWN", "not known") : listing(names);
            }
            case "blobs/uploads" ->
                call.method().equals("POST")
                        ? Reply.of(202, "")
                                .with(
                                        "Location",
                                        "/v2/" + repository + "/blobs/uploads/" + UUID.randomUUID() + "?_state=abc")
                        : putBlob(repository, call);
            case "blobs" -> read(repository + "@" + route.group(3));
            case "manifests" ->
                call.writes()
                        ? putManifest(repository, route.group(3), call.body())
                        : unreplicated.remove(repository + ":" + route.group(3))
                                ? Reply.error(404, "MANIFEST_UNKNOWN", "not yet")
                                : read(repository + "@"
                                        + tags.getOrDefault(repository + ":" + route.group(3), route.group(3)));
            default -> Reply.of(404, "");
        };
    }

    public static Reply listing(List<String> names) {
        return Reply.of(200, new JsonObject().put("tags", names).toString());
    }

    /** Oldest first. */
    public List<String> tagsOf(String repository) {
        synchronized (tags) {
            return tags.keySet().stream()
                    .filter(key -> key.startsWith(repository + ":"))
                    .map(key -> key.substring(repository.length() + 1))
                    .toList();
        }
    }

    public Map<String, String> tags() {
        synchronized (tags) {
            return new TreeMap<>(tags);
        }
    }

    /** Every tag write, as {@code repository:tag version}. */
    public List<String> tagHistory() {
        return tagHistory;
    }

    public Json config(String repository, String tagOrDigest) {
        Json manifest = document(repository, tags.getOrDefault(repository + ":" + tagOrDigest, tagOrDigest));
        return manifest.get("manifests").items().isEmpty()
                ? document(repository, manifest.get("config").get("digest").text())
                : config(
                        repository,
                        manifest.get("manifests").items().get(0).get("digest").text());
    }

    public String versionAt(String repository, String tag) {
        return config(repository, tag).get("version").text();
    }

    public Json document(String repository, String digest) {
        return Json.parseOrEmpty(content.getOrDefault(repository + "@" + digest, new byte[0]));
    }

    public void copyFrom(ModelRegistry other) {
        content.putAll(other.content);
        tags.putAll(other.tags);
    }

    public void setTag(String repository, String tag, String digest) {
        tags.put(repository + ":" + tag, digest);
    }

    /** Lets what was written a moment ago be read. Listings stay as old as they are. */
    public void replicate() {
        unreplicated.clear();
    }

    public void lose(String repository, String digest) {
        content.remove(repository + "@" + digest);
    }

    private Reply read(String key) {
        byte[] bytes = content.get(key);
        return bytes == null
                ? Reply.error(404, "UNKNOWN", "not known")
                : new Reply(
                        200, Map.of("Docker-Content-Digest", Digest.of(bytes).toString()), bytes);
    }

    private Reply putBlob(String repository, Call call) {
        if (!Digest.of(call.body()).toString().equals(call.parameter("digest"))) {
            return Reply.error(400, "DIGEST_INVALID", "does not match");
        }
        content.put(repository + "@" + call.parameter("digest"), call.body());
        return Reply.of(201, "");
    }

    private synchronized Reply putManifest(String repository, String name, byte[] bytes) {
        Manifest manifest = Manifest.parse(bytes, name);
        if (!Stream.concat(manifest.blobs().stream(), manifest.children().stream())
                .allMatch(part -> content.containsKey(repository + "@" + part.digest()))) {
            return Reply.error(400, "MANIFEST_BLOB_UNKNOWN", "a part is missing");
        }
        if (listed.isPresent() && !tags.containsKey(repository + ":" + name)) {
            unreplicated.add(repository + ":" + name);
        }
        content.put(repository + "@" + manifest.digest(), bytes);
        if (!name.startsWith("sha256:")) {
            setTag(repository, name, manifest.digest().toString());
            tagHistory.add(repository + ":" + name + " " + versionAt(repository, name));
        }
        return Reply.of(201, "").with("Docker-Content-Digest", manifest.digest());
    }
}
