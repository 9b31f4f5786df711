import { shapeOfType } from "../../../checker/type-shapes.js";
import type { Entry, Site } from "../../../index/records.js";
import { typeArgumentClaims } from "../../../signatures/results/claims.js";
import { contradictionOf } from "../../../signatures/results/json-claims.js";
import type { DialectFault } from "../../../snapshot/fault.js";
import type { Snapshot } from "../../../snapshot/snapshot.js";
import { placeOf } from "../../../syntax/nodes.js";
import { cratesOf } from "../crates.js";
import { sentJson } from "../lower-derived.js";
import { payloadType } from "./payload-type.js";
import { eventsIn } from "./rust-events.js";

/** The `T` of `listen<T>` is wrong where it fits the payload of no emit. */
export function payloadFaults({ files, types }: Snapshot, listener: Site, emits: readonly Entry[]): DialectFault[] {
  const [claim] = listener.isRelayed ? [] : typeArgumentClaims(listener);
  if (!claim || !emits.every(({ site }) => site.isForeign)) return [];
  const declared = types.ask([claim.node], (checker, [node]) => {
    const type = node && claim.typeAt(checker, node);
    return type && shapeOfType(checker, type, { target: true, checksNull: true });
  });
  const crates = cratesOf(files);
  const sentences = emits.map(({ site: { place } }) => {
    const { file, start } = place;
    const node = eventsIn(crates, file).find((each) => each.place.start === start)?.payload;
    return declared && node && contradictionOf(declared, sentJson(payloadType(crates, { file, node })));
  });
  const [emit] = emits;
  if (!emit || sentences.includes(undefined)) return [];
  const related = [{ place: emit.name.place, message: "it is emitted here" }];
  return [
    { code: "result-type", place: placeOf(claim.shown), message: `${emit.name.text} carries ${sentences[0]}`, related },
  ];
}
