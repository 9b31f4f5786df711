import type { Evaluation } from "../flow/evaluation.js";
import { alternatives, derivedFrom, type FunctionValue, needOf, type Value } from "../flow/values/value.js";
import { contains } from "../syntax/nodes.js";
import type { Position } from "./dialect.js";
import { anyName } from "./dispatch-tables.js";
import { type MessageUse, traceMessage } from "./message-trace.js";
import type { Naming } from "./names.js";

/**
 * The names that a listener for all messages tells apart. Without `nameKeys`, the name itself is at `position`. With
 * them a message is there, and one of its properties holds the name. A listener that lets the name out of sight, or
 * compares it with nothing, may hear any.
 */
export function comparedNames(
  evaluation: Evaluation,
  listener: Value,
  position: Position,
  nameKeys: readonly string[] | undefined,
): Naming[] {
  const [index, ...path] = String(position).split(".");
  const isDecisive = (key: string): boolean => (nameKeys ? nameKeys.includes(key) : key === "");
  const namings = alternatives(listener).flatMap((each): Naming[] => {
    if (each.kind === "constant") return [];
    if (each.kind !== "function") return [{ ...anyName, value: derivedFrom(each) }];
    const uses = traceMessage(evaluation, each, Number(index), path, isDecisive);
    const keys = nameKeys ? keysThatName(uses, nameKeys) : [""];
    const heard = uses.flatMap((use) => {
      // Where one name is settled, the message has its receiver, whatever else is done with it.
      const isSettled = keys.some((key) => use.settled.has(key) && (use.kind === "lost" || key !== use.key));
      const isOfName = keys.includes(use.key) || (use.key === "" && (use.kind === "lost" || !nameKeys));
      if (isSettled || !isOfName) return [];
      const nameKey = nameKeys && use.kind === "compared" ? use.key : undefined;
      return use.namings.map((naming) => ({ ...fromOutside(naming, each), nameKey }));
    });
    return heard.length > 0 ? heard : [anyName];
  });
  return namings.length > 0 ? namings : [anyName];
}

/** The usual properties that a listener compares first, or else, where any may do, the one with the most names. */
function keysThatName(uses: readonly MessageUse[], nameKeys: readonly string[]): string[] {
  const comparisons = uses.filter(({ kind }) => kind === "compared");
  const isOutermost = ({ key, settled }: MessageUse): boolean =>
    nameKeys.every((other) => other === key || !settled.has(other));
  const usual = nameKeys.filter((key) => comparisons.some((use) => use.key === key && isOutermost(use)));
  if (usual.length > 0 || !nameKeys.includes("*")) return usual;
  // A usual property that gets out of sight is more likely to be the name than another that is compared.
  if (uses.some(({ key, settled }) => nameKeys.includes(key) && settled.size === 0)) return [];
  const counts = new Map<string, number>();
  for (const { key, namings } of comparisons)
    counts.set(key, (counts.get(key) ?? 0) + namings.filter(({ value }) => value.kind === "constant").length);
  const [best] = [...counts].sort((a, b) => b[1] - a[1]);
  return best && best[1] > 0 ? [best[0]] : [];
}

/** Only the functions around a listener have callers that can say more about a name. */
function fromOutside(naming: Naming, listener: FunctionValue): Naming {
  const owner = needOf(naming.value)?.declaration.parent;
  return !owner || (owner !== listener.node && contains(owner, listener.node)) ? naming : anyName;
}
