import * as ts from "typescript/ast";
import type { Site } from "../../index/records.js";
import { tableOf } from "../../sites/dialect.js";
import type { DialectFault, Related } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { enclosingFunction, fileOf, placeOf, writtenPath } from "../../syntax/nodes.js";
import { testsBefore } from "./guards.js";
import type { Repetition } from "./repetition.js";
import { repetitionOf } from "./repetition.js";
import { isOnce } from "./sites.js";

/** Reports an `ipcMain.handle` that can run a second time, which throws. */
export function checkRepeatedHandler(snapshot: Snapshot, site: Site): DialectFault[] {
  const { names } = snapshot;
  if (site.role !== "registration" || !tableOf(site).unique || site.rule.replace || isOnce(site)) return [];
  const view = names.viewOf(site);
  if (!view || names.uses(view, "removal", undefined).length > 0) return [];
  // Of several names that are not those of a loop, each run may pick another.
  if (site.names.length > 1 && !site.steps.some(({ call }) => ts.findAncestor(call, isLoop))) return [];
  const kept = site.names.filter(
    ({ text, certainty }) => certainty === "certain" && names.uses(view, "removal", text).length === 0,
  );
  const isGuardedByWrapper = site.steps.slice(1).some(({ call }) => testsBefore(call)?.length !== 0);
  const repetition = kept.length === 0 || isGuardedByWrapper ? undefined : repetitionOf(snapshot, site.call);
  if (!repetition) return [];
  return kept.map(({ text, place }) => ({
    code: "duplicate-name",
    place,
    message: `${JSON.stringify(text)} is registered again ${describe(repetition)}, and a second handler throws`,
    related: placesOf(repetition),
  }));
}

function isLoop(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return writtenPath(node.expression).at(-1) === "forEach";
  return ts.isForOfStatement(node) || ts.isForInStatement(node);
}

function describe({ cause, calls }: Repetition): string {
  const path = calls.map(labelOf).join(" > ");
  if (cause === undefined) return `by a second call of ${path}`;
  return path ? `on ${cause}, by way of ${path}` : `on ${cause}`;
}

function labelOf(call: ts.Node): string {
  if (!ts.isCallOrNewExpression(call)) return "a function";
  const name = writtenPath(call.expression).at(-1) ?? "a function";
  return ts.isNewExpression(call) ? `new ${name}` : name;
}

function placesOf({ cause, origin, calls }: Repetition): Related[] {
  const at = (node: ts.Node, message: string): Related => ({
    place: placeOf(ts.isCallOrNewExpression(node) ? node.expression : node),
    message,
  });
  return [
    at(origin, cause === undefined ? "the first run starts here" : `${cause} starts here`),
    ...calls.map((call) => at(call, `${labelOf(call)} is called here`)),
  ];
}

/**
 * A page's or a frame's own handler stands beside that of `ipcMain`. One from `handleOnce` is gone after its first
 * message, which can arrive as soon as the code that registered it waits or ends.
 */
export function mayCoexist(earlier: Site, later: Site): boolean {
  if (earlier.rule.replace) return true;
  if (!isOnce(earlier)) return false;
  const [a, b] = [earlier.call, later.call];
  if (fileOf(a) !== fileOf(b) || enclosingFunction(a) !== enclosingFunction(b)) return true;
  return /\b(?:await|yield)\b/.test(a.getSourceFile().text.slice(a.end, b.end));
}
