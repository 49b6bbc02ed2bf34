package dev.fpub.base.files;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A range of other content. */
public record Slice(Content whole, long start, long size) implements Content {
    @Override
    public InputStream open(long offset) throws IOException {
        return new FilterInputStream(whole.open(start + Math.min(offset, size))) {
            private long left = size - offset;

            @Override
            public int read() throws IOException {
                return left-- > 0 ? in.read() : -1;
            }

            @Override
            public int read(byte[] into, int from, int length) throws IOException {
                int count = left > 0 ? in.read(into, from, (int) Math.min(length, left)) : -1;
                left -= Math.max(count, 0);
                return count;
            }
        };
    }
}
