# One machine, with jobs and results in a volume: docker compose -f docker/compose.yaml up --build
name: angiomap

services:
  angiomap:
    build: ..
    image: angiomap
    # The service has no access control, so it is published on loopback only.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    read_only: true
    tmpfs: ["/tmp"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Time for running jobs to finish. Those that do not are run again at the next start.
    stop_grace_period: 2m

volumes:
  data:
