package dev.fpub.command.copy;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.SignaturePolicy;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the index that points at a mirror. */
record MirrorIndex(Copy.OfIndex request, Index source, Log log) {
    private static final Pattern FOR_ONE_ENTRY = Pattern.compile("([a-z][a-z0-9_-]*)=(.+)");

    /** The source's text with the entries repointed. A copy of some entries adds them to the mirror's index, if it has one. */
    byte[] listing(List<Entry> entries) {
        Map<String, String> keys = keyPlaces(entries);
        List<EntryEdit> edits = entries.stream()
                .map(entry -> {
                    EntryEdit edit = EntryEdit.copying(entry).at(request.mirrored(entry.repository()));
                    return Optional.ofNullable(keys.get(entry.name()))
                            .map(place -> edit.signedBy(
                                    entry.signature().orElseThrow().withKey(place)))
                            .orElse(edit);
                })
                .toList();
        if (!request.entries().only().isEmpty() && Files.exists(request.output())) {
            return Index.read(request.output()).edited(IndexChange.of(edits));
        }
        Set<String> copied = entries.stream().map(Entry::name).collect(toSet());
        return source.edited(new IndexChange(
                edits,
                source.entries().stream()
                        .map(Entry::name)
                        .filter(name -> !copied.contains(name))
                        .toList()));
    }

    /** Where each entry's key is for the mirror's users. A place with no name is for the one key of the source's own entries. */
    private Map<String, String> keyPlaces(List<Entry> entries) {
        Map<String, String> current = new TreeMap<>();
        entries.forEach(entry -> entry.signature()
                .map(SignaturePolicy::key)
                .filter(key -> !key.isEmpty())
                .ifPresent(key -> current.put(entry.name(), key)));
        Map<String, String> places = new HashMap<>();
        List<String> unnamed = new ArrayList<>();
        for (String given : request.entries().publicKeys()) {
            SignaturePolicy.refuseInline(given);
            Matcher named = FOR_ONE_ENTRY.matcher(given);
            if (!named.matches()) {
                unnamed.add(given);
            } else if (current.containsKey(named.group(1))) {
                places.put(named.group(1), named.group(2));
            } else {
                throw Failure.usage(
                        "--public-key names " + named.group(1) + ", but no copied entry of that name has a key",
                        "Check the name, or leave it out.");
            }
        }

        current.keySet().removeAll(places.keySet());
        Set<String> ownKeys = current.keySet().stream()
                .filter(name -> source.entry(name).isPresent())
                .map(current::get)
                .collect(toSet());
        if (unnamed.size() > 1 || (unnamed.size() == 1 && ownKeys.size() > 1)) {
            throw Failure.usage(
                    "--public-key does not say which of several keys it is for",
                    "Give it as NAME=PLACE, for each of " + String.join(", ", current.keySet()) + ".");
        }
        for (String place : unnamed) {
            current.forEach((name, key) -> {
                if (ownKeys.contains(key)) {
                    places.put(name, place);
                } else {
                    log.notice(name + " has another signer's key, which stays at " + key + "; --public-key " + name
                            + "=PLACE moves it");
                }
            });
            if (current.isEmpty()) {
                log.notice("--public-key has no effect: no copied entry is signed with a key");
            }
        }
        return places;
    }
}
