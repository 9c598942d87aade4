# The tools that tilecheck drives. The action mounts tilecheck itself, so this folder is the whole build context.
# Debian drops a revision when it publishes a fix, so the pins leave the revision open.
ARG BASE_IMAGE=debian:trixie-slim

# /opt/daikon gets the jar, and a Java runtime of only the modules that Daikon loads.
FROM ${BASE_IMAGE} AS daikon
ARG DEBIAN_FRONTEND=noninteractive
# An empty address leaves Daikon out. Without a checksum the archive is taken unchecked, and its sum is printed.
ARG DAIKON_URL=https://plse.cs.washington.edu/daikon/download/daikon-5.8.24.tar.gz
ARG DAIKON_SHA256=
COPY fetch-daikon.sh /
RUN [ -z "${DAIKON_URL}" ] || { apt-get update && apt-get install --yes --no-install-recommends ca-certificates curl; }; \
    sh /fetch-daikon.sh "${DAIKON_URL}" "${DAIKON_SHA256}" /opt/daikon
RUN [ -f /opt/daikon/absent ] || { \
      mkdir -p /usr/share/man/man1 \
      && apt-get install --yes --no-install-recommends 'openjdk-21-jdk-headless=21.*' binutils \
      && jlink --add-modules java.base,java.compiler,java.logging,java.management \
           --strip-debug --no-header-files --no-man-pages --output /opt/daikon/java; }

FROM ${BASE_IMAGE}
ARG DEBIAN_FRONTEND=noninteractive
# GCC only preprocesses here, so what links and assembles goes, as do CBMC's companion programs.
RUN apt-get update \
 && apt-get install --yes --no-install-recommends \
      'cbmc=6.6.0-*' 'z3=4.13.3-*' 'gcc=4:14.2.*' 'libc6-dev=2.41-*' 'nodejs=20.*' \
 && dpkg --listfiles cbmc | grep '^/usr/bin/.' | grep --invert-match --line-regexp /usr/bin/cbmc | xargs rm \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /usr/share/man/* /usr/share/locale/* /usr/share/info/* \
      /usr/libexec/gcc/*/*/lto* /usr/bin/*lto-dump* /usr/lib/gcc/*/*/*.a /usr/lib/*/*.a /usr/lib/*/lib*san.so* \
      /usr/lib/*/libgprofng* /usr/bin/*-linux-gnu-ld* /usr/bin/*-linux-gnu-dwp \
 && find /usr/share/doc -type f ! -name copyright -delete
COPY --from=daikon /opt/daikon /opt/daikon
COPY entrypoint.sh /usr/local/bin/
ENV DAIKON_JAR=/opt/daikon/daikon.jar JAVA_HOME=/opt/daikon/java HOME=/tmp
USER 65534:65534
ENTRYPOINT ["sh", "/usr/local/bin/entrypoint.sh"]
