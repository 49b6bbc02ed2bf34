package dev.fpub.base.problem;

/** A file or reference, with a line when one is known. */
public record Location(String file, int line) {
    public static final Location NOWHERE = new Location("", 0);

    public static Location of(Object file) {
        return new Location(file.toString(), 0);
    }

    /** What a message about this location starts with, such as "rules.yaml:7: ". */
    public String prefix() {
        return file.isEmpty() ? "" : this + ": ";
    }

    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
