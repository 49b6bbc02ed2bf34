package dev.fpub.support;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Log;

/** A log for callers that look only at a result. */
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
