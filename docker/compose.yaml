# One machine, with SQLite and the files in a volume. docs/deployment.md says how to start it.
name: angiomap

services:
  angiomap:
    build: ..
    image: angiomap
    # Keys travel in the clear, so add TLS before you publish it further.
    ports: ["127.0.0.1:8080:8080"]
    environment:
      ANGIOMAP_CONFIG: /config/angiomap.toml
    volumes:
      - ./angiomap.toml:/config/angiomap.toml:ro
      - data:/data
    read_only: true
    tmpfs: ["/tmp"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Time for running jobs to finish. Those that do not are run again at the next start.
    stop_grace_period: 2m

volumes:
  data:
