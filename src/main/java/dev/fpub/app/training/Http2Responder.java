package dev.fpub.app.training;

import dev.fpub.base.tasks.Task;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;

/** Answers every HTTP/2 request on loopback with an empty JSON object. Registries speak HTTP/2; the JDK's server does not. */
record Http2Responder(SSLServerSocket server) implements AutoCloseable {
    private static final int PREFACE_BYTES = 24;
    private static final int DATA = 0;
    private static final int HEADERS = 1;
    private static final int SETTINGS = 4;
    private static final int END_STREAM = 1;
    private static final int ACKNOWLEDGED = 1;
    private static final int END_HEADERS = 4;

    /** In HPACK: status 200, a Huffman-coded content-type that enters the table, and a plain content-length of 2. */
    private static final byte[] ANSWER_HEADERS = HexFormat.of().parseHex("88" + "5f811f" + "0f0d0132");

    private static final byte[] ANSWER_BODY = {'{', '}'};

    static Http2Responder start(SSLContext tls) throws IOException {
        SSLServerSocket server = (SSLServerSocket)
                tls.getServerSocketFactory().createServerSocket(0, 0, InetAddress.getLoopbackAddress());
        SSLParameters parameters = new SSLParameters(new String[] {"TLS_AES_128_GCM_SHA256"});
        parameters.setApplicationProtocols(new String[] {"h2"});
        server.setSSLParameters(parameters);
        Http2Responder responder = new Http2Responder(server);
        responder.serveNext();
        return responder;
    }

    URI uri() {
        return URI.create("https://127.0.0.1:" + server.getLocalPort() + "/v2/");
    }

    private void serveNext() {
        Task.detach(() -> {
            try (var connection = server.accept()) {
                serveNext();
                serve(new DataInputStream(connection.getInputStream()), connection.getOutputStream());
            } catch (IOException closed) {
                // The client has gone, or the training has ended.
            }
        });
    }

    private static void serve(DataInputStream in, OutputStream out) throws IOException {
        in.skipNBytes(PREFACE_BYTES);
        out.write(frame(SETTINGS, 0, 0, new byte[0]));
        while (true) {
            int lengthAndType = in.readInt();
            int type = lengthAndType & 0xff;
            int flags = in.readUnsignedByte();
            int stream = in.readInt();
            in.skipNBytes(lengthAndType >>> 8);
            if (type == SETTINGS && (flags & ACKNOWLEDGED) == 0) {
                out.write(frame(SETTINGS, ACKNOWLEDGED, 0, new byte[0]));
            } else if ((type == HEADERS || type == DATA) && (flags & END_STREAM) != 0) {
                out.write(frame(HEADERS, END_HEADERS, stream, ANSWER_HEADERS));
                out.write(frame(DATA, END_STREAM, stream, ANSWER_BODY));
            }
        }
    }

    private static byte[] frame(int type, int flags, int stream, byte[] payload) {
        return ByteBuffer.allocate(9 + payload.length)
                .putInt(payload.length << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .put(payload)
                .array();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
