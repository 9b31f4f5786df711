import * as ts from "typescript/ast";
import { heldExpression } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import type { Use } from "../flow/use.js";
import { onlyShows } from "../flow/use.js";
import { usesOfArgument } from "../flow/uses.js";
import { evaluate } from "../flow/values/expressions.js";
import { concatenate } from "../flow/values/operators.js";
import { derivedFrom, type FunctionValue, unknown, type Value } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { impliedKeys } from "../syntax/equality.js";
import { unwrap } from "../syntax/nodes.js";
import { anyName, namesInTable } from "./dispatch-tables.js";
import type { Naming } from "./names.js";

/** One thing that a listener does with a message. */
export interface MessageUse {
  /** A message that is `lost` goes where it cannot be followed. */
  readonly kind: "compared" | "lost";
  /** The property that is used. It is empty for the message itself. */
  readonly key: string;
  /** The names that it is compared with, or what decides where it goes. */
  readonly namings: readonly Naming[];
  /** The properties that are known to equal some name by the time that this runs. */
  readonly settled: ReadonlySet<string>;
}

/**
 * Lists what becomes of the message at `path` under one parameter of a listener. Once a property that `isDecisive` is
 * settled, the message has its receiver, and calls are not entered.
 */
export function traceMessage(
  evaluation: Evaluation,
  listener: FunctionValue,
  position: number,
  path: readonly string[],
  isDecisive: (key: string) => boolean,
): MessageUse[] {
  const found: MessageUse[] = [];
  /** The operands that are a property of the message, and the expressions that pick a handler by one, with its key. */
  const operands = new Map<ts.Node, string>();
  const lookups = new Map<ts.Node, string>();

  function visit(use: Use, outside: ReadonlySet<string>): undefined {
    // The copy in `{ type, ...rest }` no longer has the name.
    if (use.without.some(isDecisive)) return;
    const { scope } = use;
    const implied = conditionsOver(use.node).flatMap((condition) => impliedKeys(condition, operands));
    const settled = new Set([...outside, ...implied]);
    const key = use.path[path.length] ?? "";
    const isInMessage = use.path.length >= path.length;
    const compare = (namings: readonly Naming[]): undefined =>
      void found.push({ kind: "compared", key, namings, settled });
    const lose = (value: Value = unknown): undefined =>
      void found.push({ kind: "lost", key, namings: [{ ...anyName, value }], settled });
    const goOn = (): void => {
      for (const next of use.next()) visit(next, settled);
    };
    switch (use.kind) {
      case "read": {
        const { parent } = use.at;
        const call = ts.isCallExpression(parent) && parent.expression === use.at ? parent : undefined;
        const prefix = use.key === "startsWith" ? call?.arguments[0] : undefined;
        if (prefix) return compare([{ ...anyName, value: concatenate(evaluate(evaluation, prefix, scope), unknown) }]);
        if (use.key === "hasOwnProperty") break;
        // What is made of a name, as by `type.toLowerCase()`, may be compared with anything.
        if (use.key === undefined || (isInMessage && (key !== "" || call))) return lose();
        if (isInMessage || use.key === path[use.path.length]) goOn();
        break;
      }
      case "compared": {
        const namings = use.others
          .map(
            (node): Naming => ({
              value: evaluate(evaluation, node, scope),
              term: { node, scope },
              handler: undefined,
              key: node,
            }),
          )
          .filter(({ value }) => value.kind !== "constant" || typeof value.value === "string");
        if (!isInMessage || namings.length === 0) break;
        if (use.likeness === "derived") return lose();
        operands.set(unwrap(use.node), key);
        compare(namings);
        break;
      }
      case "key":
        if (!isInMessage) break;
        if (use.likeness === "derived") return lose();
        lookups.set(use.lookup, key);
        compare(namesInTable(evaluation, use.table, scope));
        break;
      case "passed": {
        const picked = lookups.get(heldExpression(evaluation, use.callee));
        if (picked !== undefined) settled.add(picked);
        if (picked !== undefined || [...settled].some(isDecisive)) lose();
        else if (!onlyShows(use)) goOn();
        break;
      }
      case "escapes":
        return lose(derivedFrom(use.target));
      case "stored":
      case "returned":
      case "called":
      case "iterated":
        return lose();
    }
  }

  for (const use of usesOfArgument(evaluation, listener, position)) visit(use, new Set());
  return found;
}
