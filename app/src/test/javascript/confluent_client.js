// Confluent's JavaScript serdes on Medley's registry; the Java test carries the bytes to and from Kafka.
// With a URL it prints three records. With a selection in Base64 after that, it prints it as JSON.
const {
  AvroDeserializer, AvroSerializer, HeaderSchemaIdSerializer, SchemaRegistryClient, SerdeType,
} = require("@confluentinc/schemaregistry");

const [url, selection] = process.argv.slice(2);
const registry = new SchemaRegistryClient({ baseURLs: [url] });

// A producer's own, shorter schema.
const itemSchema = {
  type: "record", name: "Item", namespace: "io.medley.schemas",
  fields: [
    { name: "title", type: "string" },
    { name: "labels", type: { type: "array", items: "string" } },
    { name: "features", type: { type: "array", items: "float" } },
  ],
};

async function print(topic, key, record, settings) {
  const headers = {};
  const serializer = new AvroSerializer(registry, SerdeType.VALUE, settings);
  const value = await serializer.serialize(topic, record, headers);
  const mark = headers.__value_schema_id;
  console.log(JSON.stringify({ topic, key, value: value.toString("base64"), mark: mark?.toString("base64") }));
}

async function encode() {
  const useSchemaId = await registry.register("medley.items-value", { schema: JSON.stringify(itemSchema) });
  await print("medley.items", "javascript/1", { title: "Amélie", labels: [], features: [1, 0] }, { useSchemaId });
  const latest = { useLatestVersion: true };
  await print("medley.items", "javascript/2", { title: "Ran", labels: [], features: [0, 1] },
    { ...latest, schemaIdSerializer: HeaderSchemaIdSerializer });
  await print("medley.feeds", "javascript/home", { size: 2, diversity: 0 }, latest);
}

async function decode() {
  const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
  console.log(JSON.stringify(await deserializer.deserialize("medley.selections", Buffer.from(selection, "base64"))));
}

selection ? decode() : encode();
