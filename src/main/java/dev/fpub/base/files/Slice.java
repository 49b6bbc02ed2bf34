package dev.fpub.base.files;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.BoundedInputStream;

/** A range of other content. */
public record Slice(Content whole, long start, long size) implements Content {
    @Override
    public InputStream open(long offset) throws IOException {
        return BoundedInputStream.builder()
                .setInputStream(whole.open(start + Math.min(offset, size)))
                .setMaxCount(Math.max(0, size - offset))
                .get();
    }
}
