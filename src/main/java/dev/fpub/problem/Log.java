package dev.fpub.problem;

/** Where progress goes. Implementations are thread-safe and treat every message as plain text. */
public interface Log {
    /** A line of the readable plan or of progress. */
    void step(String message);

    /** Something fpub decided on the user's behalf. */
    void notice(String message);

    void finding(Finding finding);

    /** Shown with {@code --verbose}. Never holds a credential. */
    void debug(String message);

    /** Bytes uploaded so far, of all that will be. */
    void progress(long done, long total);
}
