# Orthanc forwards each angiogram and gets the results back: docker compose -f docker/orthanc/compose.yaml up --build
name: angiomap-orthanc

services:
  orthanc:
    build: .
    # Its web pages and its DICOM port. Change the password in both configurations before you publish them further.
    ports: ["127.0.0.1:8042:8042", "127.0.0.1:4242:4242"]
    volumes:
      - ./orthanc.json:/config/orthanc.json:ro
      - ./forward.lua:/config/forward.lua:ro
      - orthanc:/var/lib/orthanc
    restart: unless-stopped

  angiomap:
    build: ../..
    image: angiomap
    # The service has no access control, so it is published on loopback only. Orthanc needs no published port.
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
