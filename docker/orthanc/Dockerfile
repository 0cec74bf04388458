# Debian's Orthanc, which is the one that the project's checks run.
FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends orthanc orthanc-dicomweb \
    && rm -rf /var/lib/apt/lists/* \
    && chown orthanc /var/lib/orthanc
USER orthanc
CMD ["/usr/sbin/Orthanc", "/config/orthanc.json"]
