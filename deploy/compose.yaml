# PostgreSQL, one node that serves HTTP on this machine's port 8080, and nodes that solve:
#
#   export POSTGRES_PASSWORD=...
#   docker compose -f deploy/compose.yaml up --build --scale solver=3
#
# The port is published on loopback only and takes no tokens. Before publishing it wider, mount a
# tokens file and put `--tokens FILE` in the place of `--no-auth`.

x-node: &node
  build: ..
  environment:
    HENSEL_DB: postgres://hensel@database/hensel
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
  depends_on:
    database:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  database:
    image: postgres:17
    environment:
      POSTGRES_USER: hensel
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - jobs:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the image's first start listens on its socket before it is ready.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=hensel]
      interval: 2s
      retries: 30
    restart: unless-stopped

  http:
    <<: *node
    command: [serve, --workers, "0", --no-auth]
    ports:
      - 127.0.0.1:8080:8080

  solver:
    <<: *node
    command: [serve, --listen, "127.0.0.1:8080"]

volumes:
  jobs:
