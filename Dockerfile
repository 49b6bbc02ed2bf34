# The image is the bundle on a base with sh and glibc, so run scripts/bundle first.
# Debian 12 has the glibc of Falco's own image, so the plugins that load there load here.
ARG BASE=docker.io/library/debian:12-slim

# Nothing runs on the target platform, so one machine builds for both with no emulation.
FROM --platform=$BUILDPLATFORM ${BASE} AS unpacked
ARG TARGETARCH
ADD target/fpub-*-linux-${TARGETARCH}.tar.gz /unpacked/
RUN mv /unpacked/fpub-* /fpub && mkdir /work

FROM ${BASE}
COPY --from=unpacked /fpub /opt/fpub
COPY --from=unpacked --chown=65532:65532 /work /work
ENV PATH=/opt/fpub/bin:/usr/local/bin:/usr/bin:/bin
USER 65532:65532
WORKDIR /work
ENTRYPOINT ["fpub"]
