"""Produces three items and a feed with Confluent's client, and prints the selection as JSON."""

import json
import sys
import time

from confluent_kafka import Consumer, Producer, avro

servers, registry_url = sys.argv[1:]
registry = avro.CachedSchemaRegistryClient({"url": registry_url})

# A producer's own, shorter schema, which the client registers.
item_schema = avro.loads(json.dumps({
    "type": "record", "name": "Item", "namespace": "io.medley.schemas",
    "fields": [
        {"name": "title", "type": "string"},
        {"name": "labels", "type": {"type": "array", "items": "string"}},
        {"name": "features", "type": {"type": "array", "items": "float"}},
    ],
}))
_, feed_schema, _ = registry.get_latest_schema("medley.feeds-value")
feed = {field.name: field.default for field in feed_schema.fields}
feed.update(size=3, limits={"Drama": 1})

# AvroProducer and AvroConsumer would take the keys for Avro too, so their serializer is used alone.
serializer = avro.MessageSerializer(registry)
producer = Producer({"bootstrap.servers": servers})


def send(topic, key, schema, record):
    producer.produce(topic, serializer.encode_record_with_schema(topic, schema, record), key)


send("medley.feeds", "python/home", feed_schema, feed)
for key, title, label, features in [
    ("python/1", "Amélie", "Comedy", [1.0, 0.0, 0.0]),
    ("python/2", "Ran", "Drama", [0.0, 1.0, 0.0]),
    ("python/3", "Roma", "Drama", [0.0, 0.0, 1.0]),
]:
    send("medley.items", key, item_schema, {"title": title, "labels": [label], "features": features})
assert producer.flush(30) == 0

consumer = Consumer({
    "bootstrap.servers": servers,
    "group.id": "python",
    "auto.offset.reset": "earliest",
    "isolation.level": "read_committed",
})
consumer.subscribe(["medley.selections"])
deadline = time.monotonic() + 60
while time.monotonic() < deadline:
    message = consumer.poll(0.2)
    if message is not None and message.key() == b"python/home":
        selection = serializer.decode_message(message.value())
        if selection["catalogSize"] == 3:
            print(json.dumps(selection))
            consumer.close()
            sys.exit(0)
sys.exit("no selection from all three items arrived")
