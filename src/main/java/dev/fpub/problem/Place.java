package dev.fpub.problem;

/** A file or reference, with a line when one is known. */
public record Place(String file, int line) {
    public static final Place NOWHERE = new Place("", 0);

    public static Place of(Object file) {
        return new Place(file.toString(), 0);
    }

    /** The start of a message about this place. */
    public String prefix() {
        return file.isEmpty() ? "" : this + ": ";
    }

    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
