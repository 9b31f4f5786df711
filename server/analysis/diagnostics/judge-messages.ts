import { describeShape, located, mismatch } from "../../../shared/analysis.js";
import { undefinedShape } from "../checker/unions.js";
import type { Name } from "../index/records.js";
import { placeOfArgument } from "../signatures/call-arguments.js";
import { whatHappens } from "../signatures/judge.js";
import { contradictionOf, type Delivery, deliveryTo, objectionToMessage, sentMessage } from "../signatures/messages.js";
import { lackReason } from "../signatures/plain-call.js";
import { type ArgumentJudgement, type Related, refusal, registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { placeOf } from "../syntax/nodes.js";
import type { NameUse } from "./file-under-check.js";

interface Complaint {
  readonly path: readonly (string | number)[];
  readonly sentence: string;
  readonly throws: boolean;
  /** Whether the fault is a key that the message does not have. */
  readonly isLack: boolean;
  readonly related: Related;
}

/** Compares a message with the branches that receive it. It is at fault only if every listener that knows its name says so. */
export function judgeMessage(snapshot: Snapshot, { site, view, names }: NameUse): ArgumentJudgement[] {
  const [only, other] = names;
  const { mayHear } = snapshot.codeOf(site.dialect);
  const entries =
    only?.entries.filter((entry) => mayHear?.(snapshot.files, entry.site.place.file, site) !== false) ?? [];
  if (site.role !== "call" || !only || other || entries.length === 0) return [];
  const { name } = only;
  const sent = sentMessage(snapshot, site, name);
  if (sent?.shape.kind !== "object") return [];
  const complaints: Complaint[] = [];
  for (const listener of new Set(entries.map((entry) => entry.site))) {
    const delivery = deliveryTo(snapshot, listener, name.text, sent.shape);
    const complaint = delivery && complaintOf(snapshot, delivery, name);
    if (!complaint) return [];
    complaints.push(complaint);
  }
  const { path, sentence, throws, isLack, related } =
    complaints.find((each) => !each.throws) ?? (complaints[0] as Complaint);
  const place = placeOfArgument(site, sent.term, path);
  // What a wrapper itself writes into the message is reported there.
  if (!place && site.isRelayed) return [];
  // A listener that hears any name may be the one that is meant, and may pass the message on with more keys.
  const isOpen = snapshot.names.openings(view, name.text).length > 0;
  if (isOpen && isLack) return [];
  // A script does not hear itself.
  const isDirect =
    !isOpen && name.certainty === "certain" && entries.every((entry) => entry.site.place.file !== site.place.file);
  const fault = {
    code: "argument-type",
    place: place ?? name.place,
    message: located(`${name.text}: the message`, path, sentence),
    proof: refusal(throws ? "handler" : undefined, { isDirect }),
    related: [...registeredHere(entries[0]), related],
  };
  return [{ faults: [fault] }];
}

function complaintOf(snapshot: Snapshot, delivery: Delivery, name: Name): Complaint | undefined {
  const objection = objectionToMessage(snapshot, delivery, name.text);
  const found = objection?.throws ? undefined : contradictionOf(snapshot, delivery, name.text);
  if (found) {
    const { source, target, missing } = found;
    const lacked = source === undefinedShape ? found.path.at(-1) : undefined;
    const related = { place: placeOf(found.declaration), message: "its type is declared here" };
    if (lacked !== undefined) {
      const sentence = `it lacks ${JSON.stringify(lacked)}, which should be ${describeShape(target)}`;
      return { path: found.path.slice(0, -1), sentence, throws: false, isLack: true, related };
    }
    const keys = source.kind === "object" ? source.fields.keys() : [];
    const reason = missing === undefined ? undefined : lackReason(missing, keys);
    const sentence = mismatch(describeShape(target), describeShape(source), reason);
    return { path: found.path, sentence, throws: false, isLack: missing !== undefined, related };
  }
  if (!objection) return undefined;
  const { path, throws, at } = objection;
  const related = { place: placeOf(at), message: throws ? "this throws" : "the value is used here" };
  return { path, sentence: whatHappens(objection), throws, isLack: objection.lackedKey !== undefined, related };
}
