package dev.fpub.base.yaml;

/** A form that fpub can read, and that the YAML parsers of Falco and falcoctl may refuse. */
public enum Oddity {
    SURROGATE_ESCAPE(
            "writes a character as a pair of \\u escapes, as JSON does",
            "Write the character itself, or one escape of eight digits, such as \\U0001F600."),
    ALIAS_ACROSS_DOCUMENTS(
            "has an alias to an anchor of an earlier YAML document",
            "Remove the '---' between them, or write the value out."),
    TAB_AFTER_VALUE("has a tab at the start of an empty line or a comment that follows a value", "Remove the tab.");

    private final String complaint;
    private final String fix;

    Oddity(String complaint, String fix) {
        this.complaint = complaint;
        this.fix = fix;
    }

    /** Continues a sentence that starts with "the file". */
    public String complaint() {
        return complaint;
    }

    public String fix() {
        return fix;
    }
}
