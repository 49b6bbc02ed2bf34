package dev.fpub.support;

import dev.fpub.problem.Finding;
import dev.fpub.problem.Log;

/** A log for tests that call a job directly and look only at its result. */
public final class SilentLog implements Log {
    @Override
    public void step(String message) {}

    @Override
    public void notice(String message) {}

    @Override
    public void finding(Finding finding) {}

    @Override
    public void debug(String message) {}

    @Override
    public void progress(long done, long total) {}
}
