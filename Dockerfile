FROM rust:1.95-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
# The certificates are for remotes and webhooks that are reached by HTTPS.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin angiomap \
    && install -d -o angiomap -g angiomap -m 0700 /data
COPY --from=build /source/target/release/angiomap /usr/local/bin/
COPY LICENSE-MIT LICENSE-APACHE src/formats/png/Inter-LICENSE.txt src/viewer/assets/vendor/three-LICENSE.txt \
    /usr/share/doc/angiomap/
# Numeric, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data
VOLUME /data
ENV ANGIOMAP_LISTEN=0.0.0.0:8080 ANGIOMAP_DATA_DIR=/data
# The second is for DICOM, once ANGIOMAP_DICOM_LISTEN=0.0.0.0:11112 turns the listener on.
EXPOSE 8080 11112
# The image has no HTTP client, and bash can stand in for one.
HEALTHCHECK --interval=15s --timeout=5s CMD ["bash", "-c", \
    "exec 3<>/dev/tcp/127.0.0.1/${ANGIOMAP_LISTEN##*:} && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["angiomap"]
CMD ["serve"]
