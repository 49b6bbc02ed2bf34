# BUILDER needs a JDK 17 or later and Maven. BASE needs sh and glibc, so that plugins load;
# Debian 12 has the glibc of Falco's own image.
ARG BUILDER=docker.io/library/maven:3.9-eclipse-temurin-17
ARG BASE=docker.io/library/debian:12-slim

FROM ${BUILDER} AS build
WORKDIR /src
COPY pom.xml LICENSE ./
COPY src/main src/main
COPY src/assembly src/assembly
COPY examples/workflows examples/workflows
ARG MAVEN_FLAGS=
RUN mvn --batch-mode --quiet -Dmaven.test.skip ${MAVEN_FLAGS} package \
 && mkdir -p /opt/fpub \
 && tar -xzf target/fpub-*.tar.gz -C /opt/fpub --strip-components=1
RUN jlink --no-header-files --no-man-pages --strip-java-debug-attributes --output /opt/fpub/java --add-modules \
    java.base,java.logging,java.management,java.naming,java.net.http,java.security.jgss,java.sql,jdk.crypto.ec,jdk.httpserver,jdk.unsupported \
 && /opt/fpub/java/bin/java -Xshare:dump >/dev/null

FROM ${BASE}
COPY --from=build /opt/fpub /opt/fpub
ENV JAVA_HOME=/opt/fpub/java \
    PATH=/opt/fpub/bin:/usr/local/bin:/usr/bin:/bin
# The first run writes the class-data archive, which the unprivileged user could not.
RUN fpub --version \
 && mkdir -p /work \
 && chown 65532:65532 /work
USER 65532:65532
WORKDIR /work
ENTRYPOINT ["fpub"]
