FROM rust:1.95-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
# The certificates are for all that is reached by TLS, and openssl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates openssl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin angiomap \
    && install -d -o angiomap -g angiomap -m 0700 /data
COPY --from=build /source/target/release/angiomap /usr/local/bin/
COPY docker/healthcheck /usr/local/bin/
COPY LICENSE-MIT LICENSE-APACHE src/formats/pictures/png/Inter-LICENSE.txt src/interfaces/viewer/assets/vendor/three-LICENSE.txt \
    /usr/share/doc/angiomap/
# Numeric, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data
VOLUME /data
# On this address `serve` starts only with keys, OIDC or --allow-anonymous.
ENV ANGIOMAP_LISTEN=0.0.0.0:8080 ANGIOMAP_PROBE_LISTEN=127.0.0.1:8080 ANGIOMAP_DATA_DIR=/data
# The second is for DICOM, once ANGIOMAP_DICOM_LISTEN=0.0.0.0:11112 turns the listener on.
EXPOSE 8080 11112
HEALTHCHECK --interval=15s --timeout=5s CMD ["bash", "/usr/local/bin/healthcheck"]
ENTRYPOINT ["angiomap"]
CMD ["serve"]
