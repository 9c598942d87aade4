# The tools that tilecheck drives. The action mounts tilecheck itself, so this folder is the whole build context.
ARG BASE_IMAGE=debian:trixie-slim

FROM ${BASE_IMAGE} AS daikon
ARG DEBIAN_FRONTEND=noninteractive
# An empty address leaves Daikon out. Without a checksum the archive is taken unchecked, and its sum is printed.
ARG DAIKON_URL=https://plse.cs.washington.edu/daikon/download/daikon-5.8.24.tar.gz
ARG DAIKON_SHA256=
COPY fetch-daikon.sh /
RUN [ -z "${DAIKON_URL}" ] || { apt-get update && apt-get install --yes --no-install-recommends ca-certificates curl; }; \
    sh /fetch-daikon.sh "${DAIKON_URL}" "${DAIKON_SHA256}" /opt/daikon

FROM ${BASE_IMAGE}
ARG DEBIAN_FRONTEND=noninteractive
# Debian drops a revision when it publishes a fix, so the pins leave the revision open. gcc is the preprocessor.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && apt-get install --yes --no-install-recommends \
      'cbmc=6.6.0-*' 'z3=4.13.3-*' 'gcc=4:14.2.*' 'libc6-dev=2.41-*' 'nodejs=20.*' 'openjdk-21-jre-headless=21.*' \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /usr/share/man/* /usr/lib/gcc/*/*/lto1 /usr/bin/*lto-dump*
COPY --from=daikon /opt/daikon /opt/daikon
COPY entrypoint.sh /usr/local/bin/
ENV DAIKON_JAR=/opt/daikon/daikon.jar HOME=/tmp
USER 65534:65534
ENTRYPOINT ["sh", "/usr/local/bin/entrypoint.sh"]
