# Two API replicas on PostgreSQL, with a Dask cluster for the jobs. See docs/running.md.
#   POSTGRES_PASSWORD=... RINGFENCE_API_KEYS=... docker compose up --build

x-image: &image
  build: .
  init: true
  restart: unless-stopped

x-dask: &dask
  <<: *image
  # Dask runs any code that it is sent, so it is on a network with no way in or out.
  networks: [private]
  healthcheck:
    disable: true

services:
  api:
    <<: *image
    deploy:
      replicas: 2
    environment:
      RINGFENCE_API_KEYS: ${RINGFENCE_API_KEYS:?give one or more keys, with commas between}
      RINGFENCE_DATABASE_URL: postgresql://ringfence@database/ringfence
      RINGFENCE_DASK_SCHEDULER: tcp://scheduler:8786
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    ports: ["127.0.0.1:8000-8001:8000"]
    networks: [default, private]
    stop_grace_period: 30s
    depends_on: [database, scheduler]

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: ringfence
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    networks: [private]
    volumes: [jobs:/var/lib/postgresql/data]

  scheduler:
    <<: *dask
    command: [dask, scheduler, --port, "8786", --no-dashboard]

  worker:
    <<: *dask
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    deploy:
      replicas: 2
    depends_on: [scheduler]

networks:
  private:
    internal: true

volumes:
  jobs:
