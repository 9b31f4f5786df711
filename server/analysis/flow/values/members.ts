import * as ts from "typescript/ast";
import { declaredIn, exportedNames } from "../../syntax/lexical.js";
import { keyText } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { cellKeys } from "../library/containers.js";
import { classMember } from "./classes.js";
import { declaredValue } from "./declarations.js";
import { evaluate, storedValue, valueOfTerm } from "./expressions.js";
import { exportedValue, exportNames } from "./imports.js";
import { returnedValue } from "./invocation.js";
import { mutableValue } from "./mutation.js";
import { applyRewrites, withInnerRewrites } from "./rewrites.js";
import { withChanges } from "./tables.js";
import {
  alternatives,
  constant,
  derivedFrom,
  globalObject,
  isNullish,
  itemOf,
  mapAlternatives,
  type Namespace,
  needOf,
  type ObjectValue,
  type Opaque,
  ownProperties,
  type Term,
  topScope,
  trailOf,
  undefinedValue,
  union,
  unknown,
  unknownMember,
  type Value,
  withoutNullish,
} from "./value.js";

export interface Property {
  readonly key: string;
  /** What spells the key. */
  readonly origin: ts.Node | undefined;
  /** Where the key is written in the table, be it computed. */
  readonly keyNode?: ts.Node;
  readonly term: Term;
}

export interface Properties {
  readonly known: ReadonlyMap<string, Property>;
  /** The keys that are not known, if there may be any. */
  readonly rest: Value | undefined;
}

export function member(evaluation: Evaluation, owner: Value, name: string): Value {
  switch (owner.kind) {
    case "union":
      return mapAlternatives(withoutNullish(owner), (alternative) => member(evaluation, alternative, name));
    case "opaque":
      return opaqueMember(evaluation, owner, name);
    case "module":
      return exportedValue(evaluation, owner.file, name, "value") ?? unknownMember(name);
    case "class":
    case "instance":
      return classMember(evaluation, owner, name) ?? unknownMember(name);
    case "namespace":
      return namespaceMember(evaluation, owner, name) ?? unknownMember(name);
    case "object": {
      const { known, rest } = propertiesOf(evaluation, owner);
      const term = known.get(name)?.term;
      if (!term)
        return rest
          ? { kind: "opaque", root: derivedFrom(rest).root, parent: derivedFrom(rest), name }
          : undefinedValue;
      const { node } = term;
      if (!node) return term.value;
      const value = ts.isGetAccessorDeclaration(node)
        ? evaluation.guarded(node, () => returnedValue(evaluation, node, owner.scope))
        : storedValue(evaluation, term);
      if (value.kind === "constant" && isNullish(value)) return { ...value, slot: name };
      const uses = owner.inner?.get(name);
      const changed = uses ? withChanges(value, uses, owner.scope) : value;
      if (!owner.innerComputed?.length || changed.kind !== "object") return changed;
      return evaluation.remember(term, topScope, () =>
        withInnerRewrites(evaluation, changed, name, owner.innerComputed ?? []),
      );
    }
    case "list": {
      const term = /^\d+$/.test(name) && !owner.filtered ? owner.items[Number(name)] : undefined;
      if (term) return valueOfTerm(evaluation, term);
      return /^\d+$/.test(name) || cellKeys.has(name) ? itemOf(owner) : derivedFrom(owner.rest);
    }
    case "function":
      return name === "name" && owner.node.kind === ts.SyntaxKind.FunctionDeclaration && owner.node.name
        ? constant(owner.node.name.text)
        : unknownMember(name);
    case "constant":
      // To read from `null` throws, so code that is not seen has filled the slot by now.
      return owner.slot === undefined ? unknown : member(evaluation, unknownMember(owner.slot), name);
    case "text":
      return derivedFrom(owner);
  }
}

const globalAliases: ReadonlySet<string> = new Set(["window", "globalThis", "global", "self"]);

function opaqueMember(evaluation: Evaluation, owner: Opaque, name: string): Value {
  const { root } = owner;
  if (!owner.parent && root.kind === "global" && globalAliases.has(name)) return globalObject;
  if (!owner.parent && root.kind === "package" && name === "default") return owner;
  if (!owner.parent && root.kind === "variable" && root.declared && root.declared.kind !== "opaque") {
    const declared = member(evaluation, root.declared, name);
    if (alternatives(declared).some((value) => value.kind !== "opaque" || value.root.kind === "package"))
      return declared;
  }
  const value: Opaque = { kind: "opaque", root, parent: owner, name };
  const path = globalPath(value);
  if (path === undefined) return value;
  const defined = evaluation.surroundings.globalDefinitions(path).map((term) => storedValue(evaluation, term));
  if (defined.length === 0) return value;
  // Replacing a platform's member, as a test's mock does, leaves the original in use elsewhere.
  return union(owner.parent ? [...defined, value] : [...defined, ...(defined.some(isPlainData) ? [] : [value])], true);
}

function isPlainData(value: Value): boolean {
  return value.kind === "constant" || value.kind === "object" || value.kind === "list" || value.kind === "namespace";
}

/** The name under which an assignment to this value is known throughout the workspace. */
export function globalPath(value: Opaque): string | undefined {
  if (value.root.kind !== "global" && value.root.kind !== "package") return undefined;
  const { names, start } = trailOf(value);
  const shortest = value.root.kind === "global" ? 1 : 2;
  return !start.parent && names.length >= shortest && names.length <= 2 ? names.join(".") : undefined;
}

function namespaceMember(evaluation: Evaluation, owner: Namespace, name: string): Value | undefined {
  const declarations = owner.nodes.flatMap((node) => {
    const body = ts.isEnumDeclaration(node) ? node : node.body;
    if (body && ts.isModuleDeclaration(body)) return keyText(body.name) === name ? [body] : [];
    const declared = body ? declaredIn(body, name, "value") : [];
    // A member whose name is in quotes declares no variable.
    const isQuoted = declared.length === 0 && body && ts.isEnumDeclaration(body);
    return isQuoted ? [...body.members].filter((item) => keyText(item.name) === name) : declared;
  });
  return declarations.length > 0 ? declaredValue(evaluation, declarations, topScope) : undefined;
}

/** `owner[key]`. An unknown key picks any of a table's values. */
export function element(evaluation: Evaluation, owner: Value, key: Value): Value {
  return mapAlternatives(key, (choice) => {
    if (choice.kind === "constant") return member(evaluation, owner, String(choice.value));
    if (needOf(choice) || needOf(owner)) return itemOf(owner, choice);
    const { known, rest } = propertiesOf(evaluation, owner);
    return rest
      ? itemOf(owner)
      : union(
          [...known.keys()].map((name) => member(evaluation, owner, name)),
          true,
        );
  });
}

/** The own enumerable properties of a table, in order. */
export function propertiesOf(evaluation: Evaluation, owner: Value): Properties {
  const named = (names: Iterable<string>): Properties => ({
    known: new Map(
      [...names].map((key) => [key, { key, origin: undefined, term: laterTerm(() => member(evaluation, owner, key)) }]),
    ),
    rest: undefined,
  });
  switch (owner.kind) {
    case "object":
      return evaluation.remember(owner, topScope, () => objectProperties(evaluation, owner));
    case "module": {
      const names = exportNames(evaluation, owner.file);
      return names ? named(names) : { known: new Map(), rest: unknown };
    }
    case "namespace":
      return named(
        owner.nodes.flatMap((node) =>
          ts.isEnumDeclaration(node)
            ? [...node.members].flatMap((item) => keyText(item.name) ?? [])
            : node.body
              ? exportedNames(node.body)
              : [],
        ),
      );
    case "list":
      return {
        known: new Map(owner.items.map((term, index) => [`${index}`, { key: `${index}`, origin: undefined, term }])),
        rest: owner.rest,
      };
    default:
      return { known: new Map(), rest: derivedFrom(owner) };
  }
}

function objectProperties(evaluation: Evaluation, owner: ObjectValue): Properties {
  const { scope } = owner;
  const known = new Map<string, Property>();
  let rest: Value | undefined = owner.growing ? unknown : undefined;
  const spread = (node: ts.Node, term: Term): void => {
    const outcome = evaluation.guarded(node, () => {
      for (const source of alternatives(valueOfTerm(evaluation, term))) {
        const inner = source.kind === "constant" ? undefined : propertiesOf(evaluation, source);
        for (const [key, found] of inner?.known ?? []) known.set(key, found);
        rest ??= inner?.rest;
      }
      return undefinedValue;
    });
    if (outcome !== undefinedValue) rest ??= outcome;
  };
  for (const property of ownProperties(owner)) {
    if (ts.isSpreadAssignment(property)) {
      spread(property, { node: property.expression, scope });
      continue;
    }
    if (ts.isSetAccessorDeclaration(property)) continue;
    const { name } = property;
    const node = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? name
        : property;
    const key = ts.isComputedPropertyName(name)
      ? evaluation.guarded(name, () => evaluate(evaluation, name.expression, scope))
      : constant(keyText(name), name);
    if (key.kind !== "constant") rest ??= key;
    else
      known.set(String(key.value), {
        key: String(key.value),
        origin: key.origin,
        keyNode: name,
        term: { node, scope },
      });
  }
  for (const term of owner.merged ?? []) spread(term.node ?? owner.node, term);
  const unknownKeys = applyRewrites(evaluation, known, owner.computed ?? []);
  rest ??= unknownKeys;
  for (const [key, terms] of owner.assigned ?? []) {
    const before = known.get(key);
    const writes = before ? [before.term, ...terms] : terms;
    const term = writes.length === 1 && writes[0] ? writes[0] : lastWritten(evaluation, writes);
    known.set(key, { key, origin: undefined, ...before, term });
  }
  return { known, rest };
}

/** A term whose value is worked out only when it is read. */
function laterTerm(compute: () => Value): Term {
  return {
    get value(): Value {
      return compute();
    },
  };
}

/** The writes often read other properties of the same object, so they are not evaluated along with its keys. */
function lastWritten(evaluation: Evaluation, writes: readonly Term[]): Term {
  return laterTerm(() => mutableValue(writes.map((write) => storedValue(evaluation, write))));
}
