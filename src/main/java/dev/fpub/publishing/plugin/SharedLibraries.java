package dev.fpub.publishing.plugin;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The libraries that a build links to, and the folders that it tells the loader to search first.
 *
 * @param searchPath its RUNPATH or RPATH
 */
public record SharedLibraries(List<String> needed, List<String> searchPath) {
    private static final Pattern EVERYWHERE =
            Pattern.compile("(lib(c|m|dl|pthread|rt|resolv|util|gcc_s|stdc\\+\\+)|ld-linux[\\w-]*)\\.so(\\.\\d+)*");
    private static final Pattern SYSTEM_FOLDER = Pattern.compile("(/usr)?/lib(64)?(/\\w+-linux-gnu)?/?|");

    /** The libraries that users may lack, if the build looks for them in folders of the machine that built it. */
    public List<String> privateOnes(Set<String> shipped) {
        boolean searchesBeside = searchPath.stream().anyMatch(folder -> folder.contains("ORIGIN"));
        return searchPath.stream().allMatch(SYSTEM_FOLDER.asMatchPredicate())
                ? List.of()
                : needed.stream()
                        .filter(name ->
                                !EVERYWHERE.matcher(name).matches() && !(searchesBeside && shipped.contains(name)))
                        .toList();
    }
}
