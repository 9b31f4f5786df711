// A NestJS gateway is a Socket.IO server whose listeners are methods, behind the same pipes as a microservice's.

import { type ArgumentShapes, anyShape } from "../../../../shared/analysis.js";
import { alternativesIn } from "../../checker/unions.js";
import type { Value } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import type { Callable } from "../../signatures/callable.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { callableBehindPipes } from "../nestjs/pipes.js";
import { gatewayRule } from "./dialect.js";

export function gatewayCallable(snapshot: Snapshot, entry: Entry, handler: Value): Callable | undefined {
  const callable = entry.site.rule === gatewayRule ? callableBehindPipes(snapshot, entry, handler) : undefined;
  return callable && { ...callable, received: asOneMessage };
}

/** Nest keeps the acknowledgement to itself, and makes a list of several arguments. */
function asOneMessage({ known, open }: ArgumentShapes): ArgumentShapes {
  const last = known.at(-1);
  // A last argument of unknown type may be the acknowledgement, or one more item of the list.
  const isUnsure =
    last?.kind === "any" || (last?.kind === "union" && alternativesIn(last).some(({ kind }) => kind === "function"));
  if (open || isUnsure) return { known: [anyShape], open: false };
  const sent = last?.kind === "function" ? known.slice(0, -1) : known;
  return { known: sent.length > 1 ? [{ kind: "tuple", elements: sent }] : sent, open };
}
