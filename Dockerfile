# docker build -t hensel .
ARG BASE=debian:13-slim

FROM ${BASE} AS build
WORKDIR /source
COPY deploy/install-packages deploy/
RUN deploy/install-packages build deb
COPY . .
RUN make deb && mv build/hensel_*.deb /hensel.deb

# The package names the libraries that the program needs; curl is for the health check.
FROM ${BASE}
COPY --from=build /hensel.deb /tmp/
RUN groupadd --gid 10001 hensel \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/hensel --shell /usr/sbin/nologin hensel \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends /tmp/hensel.deb curl \
    && rm -rf /tmp/hensel.deb /var/lib/apt/lists/* /var/cache/apt/archives/*.deb

USER 10001:10001
WORKDIR /var/lib/hensel
VOLUME /var/lib/hensel
# On this address the daemon starts only with HENSEL_TOKENS, or with --no-auth.
ENV HENSEL_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s \
    CMD curl --fail --silent --noproxy '*' "http://127.0.0.1:${HENSEL_LISTEN##*:}/healthz" \
    || curl --fail --silent --noproxy '*' --insecure "https://127.0.0.1:${HENSEL_LISTEN##*:}/healthz"
ENTRYPOINT ["hensel"]
CMD ["serve"]
