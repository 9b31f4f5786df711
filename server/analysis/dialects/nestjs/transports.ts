import type { Shape } from "../../../../shared/analysis.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { mismatchOf } from "../../signatures/assignability.js";
import { handedArguments, shapesOf } from "../../signatures/call-arguments.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { nestPackage } from "./dialect.js";
import { convertedByPipe, isBehindOwnPipe } from "./pipes.js";

/** Why the handler may get something else than the type of what is sent. */
export function whyChanged(snapshot: Snapshot, site: Site, name: Name, entries: readonly Entry[]): string | undefined {
  const { files, callables } = snapshot;
  const isUsed = (word: string): boolean => files.holding(word).some((file) => files.text(file)?.includes(nestPackage));
  if (isUsed("serializer") || isUsed("deserializer")) return "a custom serializer may change the payload";
  if (entries.some((entry) => isBehindOwnPipe(snapshot, entry))) return convertedByPipe;
  const [payload] = shapesOf(snapshot, handedArguments(snapshot, site, name.args)).known;
  if (!payload) return undefined;
  if (isRecord(payload)) return "the payload is packed into a record";
  const expected = entries.flatMap((entry) => {
    const callable = callables.of(entry);
    return (callable.kind === "plain" && callable.overloads[0]?.parameters[0]?.shape) || [];
  });
  if (expected.some((shape) => mayHaveMissingKey(payload, shape)))
    return "the payload may have more keys than its type";
  if (!["KAFKA", "ClientKafka", "ClientKafkaProxy"].some(isUsed)) return undefined;
  // Kafka unpacks a message's `value`, parses text that is JSON, and turns other primitives into text.
  const isKept = payload.kind === "any" || (payload.kind === "object" && !hasKey(payload, "key", "value"));
  // Before Nest 9, a handler got the whole Kafka message.
  const takesMessage = expected.some((shape) => hasKey(shape, "value"));
  return isKept && !takesMessage ? undefined : "Kafka may unpack or parse the payload";
}

/** A gateway passes on the bodies of requests, whose classes need not list all that they hold. */
function mayHaveMissingKey(payload: Shape, expected: Shape): boolean {
  const found = mismatchOf(payload, expected, { checksNull: false, lenient: true });
  return found?.missing !== undefined && found.source.kind === "object" && !found.source.exact;
}

/** What a builder such as `RmqRecordBuilder` makes. Only its `data` reaches the handler. */
function isRecord(shape: Shape): boolean {
  return shape.kind === "object" && !shape.exact && hasKey(shape, "data") && hasKey(shape, "options", "headers");
}

function hasKey(shape: Shape | undefined, ...keys: string[]): boolean {
  return shape?.kind === "object" && keys.some((key) => shape.fields.has(key));
}
