package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the SPDX id of a repository's licence from phrases that only that licence has. */
final class Licenses {
    private static final Pattern SPDX =
            Pattern.compile("SPDX-License-Identifier: *([\\w.+-]+(?: (?:AND|OR|WITH) [\\w.+-]+)*)");
    private static final List<Map.Entry<String, String>> PHRASES = List.of(
            Map.entry("Apache-2.0", "apache license,? version 2\\.0"),
            Map.entry("AGPL-3.0", "gnu affero general public license version 3"),
            Map.entry("LGPL-3.0", "gnu lesser general public license version 3"),
            Map.entry("LGPL-2.1", "gnu lesser general public license version 2\\.1"),
            Map.entry("GPL-3.0", "gnu general public license version 3"),
            Map.entry("GPL-2.0", "gnu general public license version 2"),
            Map.entry("MPL-2.0", "mozilla public license,? version 2\\.0"),
            Map.entry("MIT", "mit license|permission is hereby granted, free of charge"),
            Map.entry("BSD-3-Clause", "redistribution and use in source and binary forms.*endorse or promote"),
            Map.entry("BSD-2-Clause", "redistribution and use in source and binary forms"),
            Map.entry("ISC", "permission to use, copy, modify, and/or distribute this software"),
            Map.entry("Unlicense", "free and unencumbered software released into the public domain"));

    private Licenses() {}

    /**
     * The licence of the first folder that has a licence file. It is empty text if there is no file, or it is none of
     * the common licences.
     */
    static String of(List<Path> folders) {
        return folders.stream()
                .flatMap(folder -> Stream.of("LICENSE", "LICENSE.md", "LICENSE.txt", "LICENCE", "COPYING")
                        .map(folder::resolve))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(file ->
                        identify(TextFile.decode(Content.of(file).read(0, 2048)).text()))
                .orElse("");
    }

    private static String identify(String opening) {
        Matcher declared = SPDX.matcher(opening);
        if (declared.find()) {
            return declared.group(1);
        }
        String words = opening.toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
        return PHRASES.stream()
                .filter(phrase ->
                        Pattern.compile(phrase.getValue()).matcher(words).find())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
    }
}
