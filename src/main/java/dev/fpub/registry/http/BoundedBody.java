package dev.fpub.registry.http;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.Spool;
import dev.fpub.base.problem.Failure;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Collects a response's body, and stops the transfer when it passes the request's limit. */
final class BoundedBody implements HttpResponse.BodySubscriber<Content> {
    private static final int ERROR_BYTES = 64 * 1024;

    private final Request request;
    private final boolean success;
    private final StallWatch watch;
    private final Spool spool = new Spool();
    private final CompletableFuture<Content> body = new CompletableFuture<>();
    private Flow.@Nullable Subscription subscription;
    private long size;

    BoundedBody(Request request, int status, StallWatch watch) {
        this.request = request;
        this.success = status / 100 == 2;
        this.watch = watch;
    }

    @Override
    public CompletionStage<Content> getBody() {
        return body;
    }

    @Override
    public void onSubscribe(Flow.Subscription source) {
        subscription = source;
        watch.received();
        source.request(1);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        watch.received();
        Flow.Subscription source = requireNonNull(subscription);
        try {
            for (ByteBuffer buffer : buffers) {
                byte[] bytes = new byte[buffer.remaining()];
                buffer.get(bytes);
                spool.write(bytes, 0, bytes.length);
                size += bytes.length;
            }
            if (success && size > request.limit()) {
                throw Failure.damaged("the answer to " + request + " is larger than the limit of "
                        + Limits.describe(request.limit()));
            }
        } catch (Failure failure) {
            body.completeExceptionally(failure);
        }
        if (!success && size > ERROR_BYTES) {
            onComplete();
        }
        if (body.isDone()) {
            source.cancel();
        } else {
            source.request(1);
        }
    }

    @Override
    public void onError(Throwable cause) {
        body.completeExceptionally(cause);
    }

    @Override
    public void onComplete() {
        body.complete(spool.content());
    }

    /** Why fpub stopped the transfer, if it did. The JDK's client may report only that it was cancelled. */
    Optional<Failure> refusal() {
        return Optional.ofNullable(body.handle((content, cause) -> cause instanceof Failure failure ? failure : null)
                .getNow(null));
    }
}
