import * as ts from "typescript/ast";
import { didYouMean, nearest } from "../../../../shared/analysis.js";
import { accessedKey } from "../../flow/aliases.js";
import type { DialectFault, Fault } from "../../snapshot/fault.js";
import { refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { wordOffsets } from "../../store/word-search.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { walk } from "../../syntax/control-flow.js";
import { fileOf, hasSyntaxError, namesIn, placeOf, spellingOf, unwrap, withWrapping } from "../../syntax/nodes.js";
import type { Absence, GlobalPath } from "./bridges.js";
import { absenceOf, exposuresIn, globalPathOf, mayBeSupplied } from "./bridges.js";

/** The calls of members that a bridge does not bring to the page. */
export function checkBridgeCalls(snapshot: Snapshot, file: string): DialectFault[] {
  const { files, evaluation } = snapshot;
  const exposures = exposuresIn(snapshot);
  const spells = (name: string): boolean => !wordOffsets(files.code(file), name).next().done;
  const tree = !files.isTest(file) && [...exposures.keys()].some(spells) ? files.tree(file) : undefined;
  if (!tree) return [];
  const calls: { call: ts.CallExpression; path: GlobalPath; absence: Absence | undefined }[] = [];
  walk(tree, (call) => {
    if (!ts.isCallExpression(call)) return true;
    const path = globalPathOf(evaluation, call.expression);
    if (path && exposures.get(path.keys[0] ?? "").length > 0)
      calls.push({ call, path, absence: absenceOf(snapshot, path.keys) });
    return true;
  });
  return calls.flatMap(({ call, path, absence }) => {
    if (!absence || hasSyntaxError(call) || (path.isBare && mayBeOtherName(snapshot, file, path))) return [];
    const exposed = exposures.get(path.keys[0] ?? "");
    // A page of another package shows that it means this bridge by calling something that is on it.
    const isOwn =
      exposed.some((node) => files.manifestOf(fileOf(node))?.path === files.manifestOf(file)?.path) ||
      calls.some((other) => !other.absence && other.path.keys[0] === path.keys[0]);
    if (!isOwn || isTestedFor(snapshot, call, path.keys[absence.at] ?? "")) return [];
    return mayBeSupplied(snapshot, path.keys, absence)
      ? []
      : [{ ...faultOf(call, path, absence, exposed), code: "unknown-member", proof: refusal("platform") }];
  });
}

/** A bare name may be one of Node's globals, a property of a component, or a variable of another script. */
function mayBeOtherName(snapshot: Snapshot, file: string, { keys: [name = ""] }: GlobalPath): boolean {
  const preloads = exposuresIn(snapshot).get(name).map(fileOf);
  const declared = snapshot.evaluation.surroundings.scriptDeclarations(name);
  return (
    name in globalThis ||
    preloads.includes(file) ||
    (snapshot.files.embedded(file) !== undefined && !/\.html?$/.test(file)) ||
    declared.some(({ node }) => node && !preloads.includes(fileOf(node)))
  );
}

/** Whether the file reckons with the member's absence, or the call waits for another member that does not arrive. */
function isTestedFor(snapshot: Snapshot, call: ts.CallExpression, key: string): boolean {
  const tree = call.getSourceFile();
  const isAbsent = (node: ts.Node): boolean => {
    const path = globalPathOf(snapshot.evaluation, node);
    return path !== undefined && absenceOf(snapshot, path.keys)?.at === path.keys.length - 1;
  };
  const isProbe = (use: ts.Node): boolean => {
    const holder = withWrapping(use);
    const { parent } = holder;
    const isUsed = (ts.isCallExpression(parent) || ts.isAccessExpression(parent)) && parent.expression === holder;
    const isKept = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
    return (isUsed ? parent.questionDotToken !== undefined : !isKept) && isAbsent(use);
  };
  const mentions = namesIn(tree, key).map((name) =>
    ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name,
  );
  let isFound = mentions.some(isProbe) || ["'", '"'].some((quote) => tree.text.includes(quote + key + quote));
  for (const test of [call.expression, ...conditionsOver(call).map((each) => each.test)]) {
    const visit = (node: ts.Node): boolean => {
      isFound ||= ts.isExpression(node) && isProbe(node);
      return !isFound;
    };
    if (visit(test)) walk(test, visit);
  }
  return isFound;
}

function faultOf(call: ts.CallExpression, { keys }: GlobalPath, absence: Absence, exposed: readonly ts.Node[]): Fault {
  const key = keys[absence.at] ?? "";
  const owner = ["window", ...keys.slice(0, absence.at)].join(".");
  let access = unwrap(call.expression);
  for (let at = keys.length - 1; at > absence.at && ts.isAccessExpression(access); at--)
    access = unwrap(access.expression);
  const name = ts.isPropertyAccessExpression(access) && accessedKey(access) === key ? access.name : undefined;
  const near = absence.isInherited ? undefined : nearest(key, absence.present);
  return {
    place: placeOf(name ?? access),
    message: absence.isInherited
      ? `${JSON.stringify(key)} does not arrive on ${owner}: it is inherited, and a bridge copies own properties only`
      : `nothing exposes ${JSON.stringify(key)} on ${owner}${didYouMean(near)}`,
    related: exposed.map((node) => ({ place: placeOf(node), message: `${JSON.stringify(keys[0])} is exposed here` })),
    suggestion: name && near !== undefined ? { place: spellingOf(name), text: near } : undefined,
  };
}
