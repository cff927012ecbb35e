# The server, a broker, two workers and three SIMULATED machines: see docs/deployment.md.
x-service: &service
  image: pathloom
  pull_policy: never
  user: "10001:10001"
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-broker-token: &broker-token
  PATHLOOM_NATS_TOKEN: ${PATHLOOM_NATS_TOKEN:?set it to a random secret}

x-heartbeat: &heartbeat
  test: [CMD, sh, -c, "find /tmp/heartbeat -newermt '30 seconds ago' | grep -q ."]
  interval: 10s

x-gateway: &gateway
  <<: *service
  volumes: ["gateways:/gateways"]
  healthcheck: *heartbeat
  depends_on:
    server: {condition: service_healthy}

services:
  nats:
    <<: *service
    # The token stays off the command line, which the host's other users can read.
    command:
      - sh
      - -ec
      - |
        echo "authorization { token: '$$PATHLOOM_NATS_TOKEN' }" > /tmp/nats.conf
        exec /usr/sbin/nats-server --config /tmp/nats.conf --jetstream --store_dir /tmp/nats \
          --addr 0.0.0.0 --port 4222 --http_port 8222
    environment: *broker-token
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8222/healthz"]
      interval: 5s

  # Gives each gateway a token, unless it has one that the store knows.
  tokens:
    <<: *service
    build: .
    restart: "no"
    command:
      - sh
      - -ec
      - |
        for kind in ur5e ccf lpbf; do
          if pathloom token list --data /data | grep -q "^simulated-$$kind\s"; then
            [ -s /gateways/$$kind.token ] && continue
            pathloom token revoke simulated-$$kind --data /data
          fi
          pathloom token add simulated-$$kind --role gateway --data /data > /gateways/$$kind.token
        done
    volumes: ["store:/data", "gateways:/gateways"]
    healthcheck: {disable: true}

  server:
    <<: *service
    command: pathloom serve --listen 0.0.0.0 --port 8470 --allow-host server --data /data --nats nats://nats:4222
    environment:
      <<: *broker-token
      PATHLOOM_TOKEN: ${PATHLOOM_TOKEN:?set it to a random secret of at least 16 characters}
    ports: ["127.0.0.1:8470:8470"]
    volumes: ["store:/data"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8470/api/health"]
      interval: 5s
    depends_on:
      nats: {condition: service_healthy}
      tokens: {condition: service_completed_successfully}

  worker:
    <<: *service
    command: pathloom worker --nats nats://nats:4222 --threads 1 --heartbeat /tmp/heartbeat
    environment: *broker-token
    deploy: {replicas: 2}
    healthcheck: *heartbeat
    depends_on:
      nats: {condition: service_healthy}

  simulated-ur5e:
    <<: *gateway
    command: pathloom-gateway ur5e --simulate --speed 40 --server http://server:8470 --unencrypted
      --token-file /gateways/ur5e.token --data /gateways/ur5e --heartbeat /tmp/heartbeat

  simulated-ccf:
    <<: *gateway
    command: pathloom-gateway ccf --simulate --speed 100 --server http://server:8470 --unencrypted
      --token-file /gateways/ccf.token --data /gateways/ccf --heartbeat /tmp/heartbeat

  simulated-lpbf:
    <<: *gateway
    command: pathloom-gateway lpbf --simulate --server http://server:8470 --unencrypted
      --token-file /gateways/lpbf.token --data /gateways/lpbf --heartbeat /tmp/heartbeat

volumes:
  store:
  gateways:
