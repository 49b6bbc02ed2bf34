package dev.fpub.publishing.artifact;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.jspecify.annotations.Nullable;

/** A tar reader that also refuses the faults which commons-compress passes over and falcoctl's Go reader does not. */
final class StrictTar extends TarArchiveInputStream {
    private static final int SIZE_OFFSET = 124;
    private static final int KIND_OFFSET = 156;
    private static final int MAX_EXTENSIONS = 4;

    private int entries;
    private int extensions;

    StrictTar(InputStream in) {
        // A block size of one record keeps the reader from expecting padding after the end marker.
        super(in, TarConstants.DEFAULT_RCDSIZE, UTF_8.name());
    }

    @Override
    protected byte @Nullable [] readRecord() throws IOException {
        long before = getBytesRead();
        byte[] header = super.readRecord();
        if (header == null && getBytesRead() > before) {
            throw new EOFException();
        }
        if (header != null && !isEOFRecord(header)) {
            check(header);
        }
        return header;
    }

    private void check(byte[] header) throws IOException {
        if (!TarUtils.verifyCheckSum(header)) {
            throw new IOException("it is not a tar file, or a header is damaged");
        }
        switch (header[KIND_OFFSET]) {
            case TarConstants.LF_PAX_GLOBAL_EXTENDED_HEADER ->
                throw new IOException("it has a global header, as `git archive` writes, which falcoctl rejects");
            case TarConstants.LF_PAX_EXTENDED_HEADER_LC,
                    TarConstants.LF_PAX_EXTENDED_HEADER_UC,
                    TarConstants.LF_GNUTYPE_LONGNAME,
                    TarConstants.LF_GNUTYPE_LONGLINK -> {
                if (++extensions > MAX_EXTENSIONS
                        || TarUtils.parseOctalOrBinary(header, SIZE_OFFSET, TarConstants.SIZELEN)
                                > Limits.ARCHIVE_HEADER_BYTES) {
                    throw new IOException(
                            "a header is larger than the limit of " + Limits.describe(Limits.ARCHIVE_HEADER_BYTES));
                }
            }
            default -> {
                extensions = 0;
                if (++entries > Limits.ARCHIVE_ENTRIES) {
                    throw new IOException("it has more entries than the limit of " + Limits.ARCHIVE_ENTRIES);
                }
            }
        }
    }
}
