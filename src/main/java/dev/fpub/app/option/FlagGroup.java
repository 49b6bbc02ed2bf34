package dev.fpub.app.option;

/** The headings under which help lists a command's flags, in order. */
public enum FlagGroup {
    /** A command's own flags, and those that it names in {@link CommonFlags}. */
    MAIN("Options"),
    RELEASE("Version and tags"),
    FILES("With REF"),
    PROJECT("Project"),
    CHECKS("Checks"),
    FALCO("Which Falco, and what it loads"),
    SIGNING("Signing"),
    ENTRY("What the index entry says"),
    REGISTRY("Registry access"),
    OUTPUT("Output");

    private final String title;

    FlagGroup(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
