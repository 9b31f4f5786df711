// An extension may declare commands that one of its dependencies registers. Installed code is not read, so the evidence
// is that the package is handed the extension's context, or that it is made for VS Code.

import * as ts from "typescript/ast";
import { isRecord } from "../../../workspace/packages.js";
import { isInside } from "../../../workspace/paths.js";
import { mentionsOfWord } from "../../flow/callers.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { type Use, usesOfWhole } from "../../flow/use.js";
import { usesOf, usesOfArgument } from "../../flow/uses.js";
import { assignmentAt } from "../../flow/values/mutation.js";
import { topScope } from "../../flow/values/value.js";
import { wordFor } from "../../flow/words.js";
import type { View } from "../../index/name-index.js";
import { namespaceOf, type Openness, registersUnder } from "../../index/openness.js";
import { suggestionFor } from "../../index/suggestions.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Queries } from "../../store/query.js";
import { namesIn, unwrap } from "../../syntax/nodes.js";

/** The editor's own module, and packages for it that register no command. */
const harmlessPackages =
  /^(?:vscode$|@types\/|@vscode\/|vscode-(?:uri|nls|jsonrpc|languageserver|extension-telemetry|tas-client|textmate|oniguruma|debug(?:adapter|protocol)|test|\w+-languageservice))/;

export function openedByDependency(snapshot: Snapshot, view: View, name: string): Openness | undefined {
  const folders = view.reach.origins.flatMap(({ folder }) => folder ?? []);
  const isAmongOwn = registersUnder(snapshot.names, view, namespaceOf(name));
  const [partner] = folders.flatMap(
    (folder) => contextTakers(snapshot).get(folder) ?? (isAmongOwn ? [] : packagesForEditor(snapshot, folder)),
  );
  if (partner === undefined) return undefined;
  // A name beside those that the extension registers itself is more likely to be its own work.
  const suspicion = isAmongOwn ? { suggestion: suggestionFor(snapshot.names, view, name) } : undefined;
  return { reason: `the package ${partner} may register it`, quiet: false, suspicion };
}

function packagesForEditor({ files }: Snapshot, folder: string): string[] {
  const dependencies = files.manifestOf(`${folder}/_`)?.json.dependencies;
  return Object.keys(isRecord(dependencies) ? dependencies : {}).filter(
    (name) => name.includes("vscode") && !harmlessPackages.test(name),
  );
}

/** By an extension's folder: a package that gets what its `activate` is given. */
const contextTakers = oncePerSnapshot(
  ({ files, evaluation }) =>
    new Queries(files.store, (folder: string) => {
      const uses = files
        .holding("activate")
        .filter((file) => isInside(file, folder) && !files.isTest(file))
        .flatMap((file) => usesOfContext(evaluation, files.tree(file)));
      return uses
        .flatMap((use) => (use.kind === "escapes" && use.target?.kind === "opaque" ? use.target.root : []))
        .flatMap((root) => (root.kind === "package" ? root.specifier : []))
        .find((specifier) => !harmlessPackages.test(specifier));
    }),
);

/** After `this.context = context`, whatever goes by that word is taken for the context. */
function usesOfContext(evaluation: Evaluation, tree: ts.SourceFile | undefined): Use[] {
  const uses = (tree ? namesIn(tree, "activate") : []).flatMap((name) => {
    // It is declared as a function, or is given one: `const activate = …` or `exports.activate = …`.
    const { parent } = name;
    const written = ts.isVariableDeclaration(parent) ? parent.initializer : (assignmentAt(parent)?.value ?? parent);
    const node = written && unwrap(written);
    if (!node || !ts.isFunctionLikeDeclaration(node)) return [];
    return usesOfWhole(usesOfArgument(evaluation, { kind: "function", node, scope: topScope }, 0));
  });
  const words = new Set(uses.flatMap(({ kind, node }) => (kind === "stored" && wordFor(node)) || []));
  const mentions = [...words].flatMap((word) => mentionsOfWord(evaluation, word) ?? []);
  return [...uses, ...mentions.flatMap((node) => usesOfWhole(usesOf(evaluation, node, topScope)))];
}
