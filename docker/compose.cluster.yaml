# PostgreSQL, an S3 server, two servers behind one address, and two workers. docs/deployment.md says how to start it.
name: angiomap-cluster

x-s3-keys: &s3-keys
  AWS_ACCESS_KEY_ID: angiomap
  AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?put S3_SECRET into docker/.env}

# Each container gets a volume of its own for scratch files, as the image declares.
x-angiomap: &angiomap
  image: angiomap
  pull_policy: never
  environment:
    <<: *s3-keys
    ANGIOMAP_CONFIG: /config/angiomap.toml
    ANGIOMAP_DATABASE_URL: postgres://angiomap:${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD into docker/.env}@postgres/angiomap
    ANGIOMAP_S3_URL: s3://angiomap
    AWS_ENDPOINT_URL: http://s3:8333
  volumes: ["./angiomap.toml:/config/angiomap.toml:ro"]
  networks: [default, storage]
  depends_on:
    postgres: { condition: service_healthy }
    s3: { condition: service_healthy }
  read_only: true
  tmpfs: ["/tmp"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 2m

services:
  proxy:
    image: haproxy:lts
    # Keys travel in the clear, so add TLS before you publish it further.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  serve:
    <<: *angiomap
    command: [serve, --workers, "0"]
    deploy: { replicas: 2 }

  worker:
    <<: *angiomap
    command: [worker]
    # A worker takes its container's limit as the measure of what it may admit.
    deploy:
      replicas: 2
      resources: { limits: { memory: 8g } }

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: angiomap
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD into docker/.env}
    volumes: ["records:/var/lib/postgresql/data"]
    networks: [storage]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, angiomap]
      interval: 5s
      start_period: 1m
    restart: unless-stopped

  s3:
    image: chrislusf/seaweedfs:4.18
    # Only its S3 side is reachable. It makes the bucket at the first write.
    command: >-
      server -dir=/data -ip=127.0.0.1 -master.telemetry=false -master.volumeSizeLimitMB=1024 -volume.max=0
      -s3 -s3.ip.bind=0.0.0.0 -s3.port.iceberg=0
    environment: *s3-keys
    volumes: ["files:/data"]
    networks: [storage]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8333/healthz"]
      interval: 5s
      start_period: 1m
    restart: unless-stopped

networks:
  storage: { internal: true }

volumes:
  records:
  files:
