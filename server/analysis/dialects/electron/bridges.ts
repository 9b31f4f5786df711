import * as ts from "typescript/ast";
import { writtenFor } from "../../flow/aliases.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { isOriginal } from "../../flow/use.js";
import { usesOf } from "../../flow/uses.js";
import { baseOf, classMember } from "../../flow/values/classes.js";
import { evaluate, storedValue } from "../../flow/values/expressions.js";
import { member, propertiesOf } from "../../flow/values/members.js";
import { assignmentAt } from "../../flow/values/mutation.js";
import {
  alternatives,
  type ClassValue,
  type ObjectValue,
  ownProperties,
  topScope,
  type Value,
} from "../../flow/values/value.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { oncePerSnapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { MultiMap } from "../../store/multimap.js";
import { wordOffsets } from "../../store/word-search.js";
import { walk } from "../../syntax/control-flow.js";
import { declarationOf, statementOf } from "../../syntax/lexical.js";
import { fileOf, hasModifier, keyText, nameNode, visitAt, withWrapping, writtenPath } from "../../syntax/nodes.js";
import { inheritsMember } from "./inherited-members.js";

/** Why a path below a bridge leads nowhere. */
export interface Absence {
  /** The position in the path of the key that does not arrive. */
  readonly at: number;
  readonly isInherited: boolean;
  /** The keys that do arrive there. */
  readonly present: readonly string[];
}

/** The way from a page's global object to a value, as in `window.api.files`. */
export interface GlobalPath {
  readonly keys: readonly string[];
  /** Whether it starts with a bare name, which something else than a page's global may stand behind. */
  readonly isBare: boolean;
}

export function globalPathOf(evaluation: Evaluation, expression: ts.Node): GlobalPath | undefined {
  const { node, path } = writtenFor(evaluation, expression, topScope);
  const declaration = declarationOf(node);
  if (!ts.isIdentifier(node) || (declaration && !hasModifier(statementOf(declaration), ts.SyntaxKind.DeclareKeyword)))
    return undefined;
  return /^(?:window|globalThis|self)$/.test(node.text)
    ? { keys: path, isBare: false }
    : { keys: [node.text, ...path], isBare: true };
}

const exposureMemo = oncePerSnapshot(({ files }) => new Memo<Snapshot, MultiMap<string, ts.Node>>(files.store));

/** The expressions that are exposed to pages, by the name of their global. */
export function exposuresIn(snapshot: Snapshot): MultiMap<string, ts.Node> {
  const { dialects, files, names } = snapshot;
  return exposureMemo(snapshot).get(snapshot, () => {
    const exposures = new MultiMap<string, ts.Node>();
    for (const word of new Set(dialects.flatMap(({ exposes }) => exposes ?? []))) {
      const globals = files.holding(word).flatMap((file) => names.indexOf(file)?.globals ?? []);
      for (const { path, term } of globals) {
        const call = term.node?.parent;
        if (term.node && call && ts.isCallExpression(call) && writtenPath(call.expression).at(-1) === word)
          exposures.add(path, term.node);
      }
    }
    return exposures;
  });
}

/** Where a path ends too early in every exposure of its global. Nothing where one of them may have it. */
export function absenceOf(snapshot: Snapshot, keys: readonly string[]): Absence | undefined {
  const follow = (value: Value, at: number, file: string): (Absence | undefined)[] =>
    alternatives(value).flatMap((owner) => {
      const key = keys[at];
      if (key === undefined || key in Object.prototype) return [undefined];
      const inherits = (source: Value): boolean => inheritsMember(snapshot, file, source, key);
      if (inherits(owner)) return [{ at, isInherited: true, present: [] }];
      if (owner.kind === "instance") return [absenceInInstance(snapshot, owner, key, at)];
      if (owner.kind !== "object" || !ts.isObjectLiteralExpression(owner.node)) return [undefined];
      const { known, rest } = propertiesOf(snapshot.evaluation, owner);
      if (known.has(key)) return follow(member(snapshot.evaluation, owner, key), at + 1, file);
      if (!rest) return [{ at, isInherited: false, present: [...known.keys()] }];
      return [spreadSources(snapshot, owner)?.every(inherits) ? { at, isInherited: true, present: [] } : undefined];
    });
  const absences = exposuresIn(snapshot)
    .get(keys[0] ?? "")
    .flatMap((node) =>
      isHandedOut(snapshot, node)
        ? [undefined]
        : follow(evaluate(snapshot.evaluation, node, topScope), 1, fileOf(node)),
    );
  const found = absences.filter((each) => each !== undefined);
  return found.length === absences.length ? found.sort((a, b) => b.at - a.at)[0] : undefined;
}

/** What a literal spreads, where nothing else can give it keys that are not written out. */
function spreadSources({ evaluation }: Snapshot, owner: ObjectValue): Value[] | undefined {
  const properties = ownProperties(owner);
  const hasComputedKey = properties.some(
    (each) => !ts.isSpreadAssignment(each) && ts.isComputedPropertyName(each.name),
  );
  if (hasComputedKey || owner.growing || owner.computed?.length || owner.merged?.length) return undefined;
  const spreads = properties.filter(ts.isSpreadAssignment);
  return spreads.length > 0 ? spreads.map((each) => evaluate(evaluation, each.expression, owner.scope)) : undefined;
}

/** Whether an exposed variable is also given to another function, which may add to it or bind its methods. */
function isHandedOut({ evaluation }: Snapshot, exposed: ts.Node): boolean {
  const variable = declarationOf(exposed);
  return (variable ? usesOf(evaluation, variable, topScope) : []).some(
    (use) => use.kind === "passed" && use.packed.length === 0 && isOriginal(use) && use.node !== exposed,
  );
}

function absenceInInstance(
  { evaluation }: Snapshot,
  instance: ClassValue,
  key: string,
  at: number,
): Absence | undefined {
  const members: ts.Node[] = [];
  const seen = new Set<ts.Node>();
  for (let each: Value | undefined = instance; each; each = baseOf(evaluation, each)) {
    if ((each.kind !== "instance" && each.kind !== "class") || seen.has(each.node) || mayGainKeys(each.node))
      return undefined;
    seen.add(each.node);
    members.push(...each.node.members);
  }
  const named = members.filter((each) => keyText(nameNode(each)) === key);
  const isInherited = named.length > 0 && named.every((each) => !ts.isPropertyDeclaration(each));
  if (!isInherited && classMember(evaluation, instance, key)) return undefined;
  const fields = members.filter(ts.isPropertyDeclaration);
  return { at, isInherited, present: fields.flatMap(({ name }) => keyText(name) ?? []) };
}

/** Whether a class has a decorator or a computed key, or does more with `this` than to name its members. */
function mayGainKeys(node: ts.Node): boolean {
  let isFound = false;
  walk(node, (child) => {
    const { parent } = withWrapping(child);
    const isBinding = ts.isCallExpression(parent) && writtenPath(parent.expression).at(-1) === "bind";
    isFound ||= ts.isThisExpression(child) && !ts.isPropertyAccessExpression(parent) && !isBinding;
    isFound ||= ts.isDecorator(child) || (ts.isComputedPropertyName(child) && ts.isClassElement(parent));
    return !isFound;
  });
  return isFound;
}

/** Whether other code than the exposures may give the page this global or the absent member, as a shim or a mock does. */
export function mayBeSupplied(snapshot: Snapshot, keys: readonly string[], { at, isInherited }: Absence): boolean {
  const { evaluation } = snapshot;
  const [global = ""] = keys;
  const exposed = exposuresIn(snapshot).get(global);
  const literalOf = (value: Value): ts.Node | undefined => ("node" in value ? value.node : undefined);
  const literals = exposed.map((node) => literalOf(evaluate(evaluation, node, topScope)));
  // Without isolation a preload assigns the very object that it would expose, and only then does it keep its prototype.
  const isSame = (value: Value): boolean =>
    !isInherited && literalOf(value) !== undefined && literals.includes(literalOf(value));
  const definesOther = evaluation.surroundings
    .globalDefinitions(global)
    .some((term) => !(term.node && exposed.includes(term.node)) && !isSame(storedValue(evaluation, term)));
  const setsGlobal = (node: ts.Node): boolean => {
    const write = writeAt(node);
    if (write && mayBeGlobalObject(snapshot, (node.parent as ts.AccessExpression).expression))
      return !write.value || !isSame(evaluate(evaluation, write.value, topScope));
    // The name is an argument or a key in one, as with `Object.defineProperty` and `Object.assign`.
    const call = nameNode(node.parent) === node ? node.parent.parent?.parent : node.parent;
    const word = call && ts.isCallExpression(call) ? writtenPath(call.expression).at(-1) : undefined;
    return (
      /^(?:assign|definePropert\w+|set|stub\w*|exposeIn\w+)$/.test(word ?? "") &&
      !exposed.some(({ parent }) => parent === call)
    );
  };
  const setsMember = (node: ts.Node): boolean => writeAt(node) !== undefined;
  return definesOther || anyMention(snapshot, global, setsGlobal) || anyMention(snapshot, keys[at] ?? "", setsMember);
}

function mayBeGlobalObject({ evaluation }: Snapshot, owner: ts.Node): boolean {
  const isNamedSo = /^(?:window|global\w*|self|win|root)$/.test(writtenPath(owner).at(-1) ?? "");
  return isNamedSo || globalPathOf(evaluation, owner)?.keys.length === 0;
}

/** The assignment to the property that a name or a string is the key of. */
function writeAt(key: ts.Node): ReturnType<typeof assignmentAt> {
  const { parent } = key;
  return ts.isAccessExpression(parent) && parent.expression !== key ? assignmentAt(parent) : undefined;
}

function anyMention({ files }: Snapshot, word: string, test: (node: ts.Node) => boolean): boolean {
  return files.holding(word).some((file) => {
    const tree = files.tree(file);
    let isFound = false;
    if (tree)
      visitAt(tree, [...wordOffsets(tree.text, word)], (node) => {
        isFound ||= keyText(node) === word && test(node);
      });
    return isFound;
  });
}
