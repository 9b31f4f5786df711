import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import { mentionsOfWord } from "../../flow/callers.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { givingOf, makesContext } from "../../flow/library/functions.js";
import { isUnknown } from "../../flow/source-search.js";
import { sourcesOf } from "../../flow/sources.js";
import { usesOfWhole } from "../../flow/use.js";
import { usesOf } from "../../flow/uses.js";
import { evaluate } from "../../flow/values/expressions.js";
import type { Value } from "../../flow/values/value.js";
import { topScope } from "../../flow/values/value.js";
import { wordFor } from "../../flow/words.js";
import type { RegistryOrigin } from "../../index/records.js";
import type { Dialect } from "../../sites/dialect.js";
import { receiverOf } from "../../sites/receivers.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { haveSameItems, Queries } from "../../store/query.js";
import { walk } from "../../syntax/control-flow.js";
import { isAssignment, namesIn, unwrap, withWrapping } from "../../syntax/nodes.js";
import { holds } from "./expression-parts.js";
import { isEnginePackage } from "./packages.js";

/** What some uses of registries show: those that go to a package, and the further words by which registries are known. */
interface Sightings {
  readonly handed: readonly RegistryOrigin[];
  readonly words: readonly string[];
}

function areSameRegistries(some: readonly RegistryOrigin[], others: readonly RegistryOrigin[]): boolean {
  return (
    some.length === others.length &&
    some.every(
      ({ creation, instance }, at) =>
        creation?.node === others[at]?.creation?.node && instance === others[at]?.instance,
    )
  );
}

const handedByDialect = oncePerSnapshot((snapshot) => {
  const { store } = snapshot.files;
  // Nearly every file names the registry, so an edit must not make the others be read again.
  const sightings = new Queries(
    store,
    (dialect: Dialect) =>
      new Queries(
        store,
        (word: string) =>
          new Queries(
            store,
            (file: string) => sightingsAt(snapshot, dialect, usesOfWordIn(snapshot, word, file)),
            (a, b) => areSameRegistries(a.handed, b.handed) && haveSameItems(a.words, b.words),
          ),
      ),
  );
  const findHanded = (dialect: Dialect): readonly RegistryOrigin[] => {
    const creations = snapshot.names.registries(dialect).flatMap(({ creation }) => creation?.node ?? []);
    const first = sightingsAt(snapshot, dialect, creations);
    const handed = [...first.handed];
    const words = new Set(first.words);
    for (const word of words) {
      const byFile = sightings.get(dialect).get(word);
      for (const file of snapshot.files.holding(word)) {
        const found = byFile.get(file);
        handed.push(...found.handed);
        for (const further of found.words) words.add(further);
      }
    }
    return handed;
  };
  return new Queries(store, findHanded, areSameRegistries);
});

/** The registries that a package's function is given. It may register anything in them, as a plugin does. */
export function handedRegistries(snapshot: Snapshot, dialect: Dialect): readonly RegistryOrigin[] {
  return handedByDialect(snapshot).get(dialect);
}

function usesOfWordIn({ files }: Snapshot, word: string, file: string): ts.Node[] {
  const tree = files.tree(file);
  return (tree ? namesIn(tree, word) : []).map((name) => {
    const { parent } = name;
    const use = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
    return ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : use;
  });
}

function sightingsAt({ evaluation }: Snapshot, dialect: Dialect, uses: readonly ts.Node[]): Sightings {
  const handed: RegistryOrigin[] = [];
  const words = new Set<string | undefined>();
  for (const expression of uses.map(endOfChain)) {
    const { parent } = expression;
    if (ts.isExpressionStatement(parent)) continue;
    const { origins } = receiverOf(dialect, evaluate(evaluation, expression, topScope));
    const made = origins.filter(({ creation }) => creation);
    if (
      made.length > 0 &&
      [expression, ...ownersOf(evaluation, expression)].some((each) => reachesPackage(evaluation, each))
    )
      handed.push(...made);
    const returner = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLikeDeclaration) : parent;
    if (ts.isImportOrExportSpecifier(parent)) words.add(parent.name.text);
    else if (made.length > 0)
      words.add(wordFor(returner && ts.isFunctionLikeDeclaration(returner) ? returner : expression));
  }
  return { handed, words: [...words].filter((word) => word !== undefined) };
}

function endOfChain(start: ts.Node): ts.Node {
  let end = withWrapping(start);
  while (ts.isPropertyAccessExpression(end.parent) && end.parent.expression === end) {
    const call = end.parent.parent;
    if (!ts.isCallExpression(call) || call.expression !== end.parent) break;
    end = withWrapping(call);
  }
  return end;
}

/** The expressions for an object that keeps a value in a field: `this` in its class, and `new` of that class. */
function ownersOf(evaluation: Evaluation, stored: ts.Node): ts.Node[] {
  const { parent } = stored;
  const target = isAssignment(parent) && parent.right === stored ? unwrap(parent.left) : undefined;
  const isField =
    ts.isPropertyDeclaration(parent) ||
    (target && ts.isPropertyAccessExpression(target) && ts.isThisExpression(target.expression));
  const owner = isField ? ts.findAncestor(stored, ts.isClassLikeDeclaration) : undefined;
  if (!owner) return [];
  const found: ts.Node[] = (mentionsOfWord(evaluation, owner.name?.text ?? "") ?? [])
    .map((mention) => mention.parent)
    .filter(ts.isNewExpression);
  walk(owner, (node) => {
    if (ts.isThisExpression(node)) found.push(node);
    return true;
  });
  return found;
}

function reachesPackage(evaluation: Evaluation, expression: ts.Node): boolean {
  const isForeign = (value: Value): boolean => {
    if (value.kind !== "opaque" || value.root.kind !== "package") return false;
    const { specifier } = value.root;
    return !isBuiltin(specifier) && !isEnginePackage(specifier.split("/")[0]) && value.name !== "expect";
  };
  return usesOfWhole(usesOf(evaluation, expression, topScope)).some((use) => {
    if (
      use.kind !== "escapes" ||
      !use.target ||
      use.from?.kind !== "passed" ||
      givingOf(use.target) ||
      makesContext(use.target)
    )
      return false;
    if (isUnknown(use.target) && holds(use.from.callee, ts.isImportExpression)) return true;
    return sourcesOf(evaluation, { value: use.target }).sources.some(({ value }) => isForeign(value));
  });
}
