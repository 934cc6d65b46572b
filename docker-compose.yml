# Kafka, Confluent's Schema Registry and Medley. Ports are published on loopback only, where
# ./medley load, feed and watch look for them by default.
services:
  kafka:
    image: apache/kafka:4.1.0
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      # A year. After Kafka's week, a stopped consumer would read its topics again.
      KAFKA_OFFSETS_RETENTION_MINUTES: 525600
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 15s
      retries: 12

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
    healthcheck:
      # The port opens once the schemas are loaded. Not every tag of this image has curl.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      timeout: 5s
      retries: 24

  medley:
    build: .
    depends_on:
      kafka:
        condition: service_healthy
      schema-registry:
        condition: service_healthy
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      MEDLEY_BOOTSTRAP_SERVERS: kafka:19092
      MEDLEY_SCHEMA_REGISTRY_URL: http://schema-registry:8081
      MEDLEY_HTTP_HOST: 0.0.0.0
      MEDLEY_HTTP_ALLOWED_HOSTS: medley
      MEDLEY_HTTP_WRITE_TOKEN: ${MEDLEY_HTTP_WRITE_TOKEN:?set it to a secret of 16 or more characters}
      MEDLEY_HTTP_READ_TOKEN: ${MEDLEY_HTTP_READ_TOKEN:-}
    volumes:
      - medley:/data
    restart: on-failure
    stop_grace_period: 60s
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8080/health/ready"]
      interval: 5s
      timeout: 5s
      retries: 24

volumes:
  kafka:
  medley:
