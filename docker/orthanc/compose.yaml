# Orthanc forwards each angiogram and gets the results back. docs/pacs.md says how to start it.
name: angiomap-orthanc

services:
  orthanc:
    build: .
    # Its web pages, and its DICOM port, which takes instances from anyone.
    ports: ["127.0.0.1:8042:8042", "127.0.0.1:4242:4242"]
    environment:
      ORTHANC_PASSWORD: ${ORTHANC_PASSWORD:?put ORTHANC_PASSWORD into docker/orthanc/.env}
      # Only for sending by STOW-RS.
      ANGIOMAP_KEY: ${ANGIOMAP_KEY:-}
    volumes:
      - ./orthanc.json:/config/orthanc.json:ro
      - ./forward.lua:/config/forward.lua:ro
      - orthanc:/var/lib/orthanc
    restart: unless-stopped

  angiomap:
    build: ../..
    image: angiomap
    # Keys travel in the clear, so add TLS before you publish it further. Orthanc needs no published port.
    ports: ["127.0.0.1:8080:8080"]
    environment:
      ANGIOMAP_CONFIG: /config/angiomap.toml
      ANGIOMAP_DICOM_LISTEN: 0.0.0.0:11112
      ANGIOMAP_DICOM_CALLERS: ORTHANC
    volumes:
      - ./angiomap.toml:/config/angiomap.toml:ro
      - data:/data
    read_only: true
    tmpfs: ["/tmp"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    stop_grace_period: 2m

volumes:
  orthanc:
  data:
