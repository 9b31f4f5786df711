import * as ts from "typescript/ast";
import { evaluate } from "../../evaluator/expressions.js";
import { topScope } from "../../evaluator/value.js";
import { type ClassReference, constant, list, type Recipe } from "../../signatures/lowering/recipe.js";
import { literalSource, recipeSource, type Spelling } from "../../signatures/lowering/recipe-source.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { placeOf } from "../../syntax/nodes.js";
import { enginePackageOf } from "./packages.js";
import type { Lowered } from "./reflections.js";
import { reflectionsOf } from "./reflections.js";

/** What the build step does to one file. */
export interface BuildEdits {
  /** In the order in which they are to stand, where several have one offset. */
  readonly insertions: readonly { readonly offset: number; readonly text: string }[];
  readonly problems: readonly DialectFault[];
  /** The files whose declarations were read. */
  readonly files: ReadonlySet<string>;
}

export function unreflectable(subject: ts.Node, lowered: Lowered): DialectFault[] {
  if (lowered.kind !== "unreflectable") return [];
  const place = placeOf(
    ts.isFunctionLikeDeclaration(subject) ? (subject.parent as ts.CallExpression).expression : subject,
  );
  return [{ code: "unreflectable-type", place, message: lowered.message }];
}

/** Writes out the types that `reflect(fn)` and `typeOf<T>()` leave out. Nothing is removed, and no line moves. */
export function buildEditsFor(snapshot: Snapshot, file: string): BuildEdits {
  const reflections = reflectionsOf(snapshot);
  const found = reflections.in(file);
  const insertions: { offset: number; text: string }[] = [];
  const problems: DialectFault[] = [];
  const files = new Set<string>();
  const tree = found[0]?.call.getSourceFile();
  if (!tree) return { insertions, problems, files };
  const imports = new ImportList(tree);
  const write = (recipe: Recipe): string => recipeSource(recipe, imports);
  for (const { call, subject } of found) {
    imports.enginePackage = enginePackageOf(evaluate(snapshot.evaluation, call.expression, topScope));
    const lowered = reflections.lower(subject);
    for (const each of lowered.files) files.add(each);
    problems.push(...unreflectable(subject, lowered));
    if (lowered.kind === "type") insertions.push({ offset: call.end - 1, text: write(lowered.type) });
    if (lowered.kind !== "signature") continue;
    const { parameters, receiver, result, documentation } = lowered;
    const known = [
      `names: ${write(list(parameters.map(({ name }) => constant(name))))}`,
      ...(documentation ? [`doc: ${literalSource(documentation)}`] : []),
      ...(result ? [`returns: ${write(result)}`] : []),
      ...(receiver ? [`this: ${write(receiver)}`] : []),
    ].join(", ");
    const types = write(list(parameters.map(({ type }) => type)));
    const options = call.arguments[1];
    insertions.push({ offset: subject.end, text: options ? `, ${types}` : `, ${types}, { ${known} }` });
    if (options)
      insertions.push({ offset: options.getStart(), text: `{ ${known}, ...` }, { offset: options.end, text: " }" });
  }
  if (imports.statements) insertions.push({ offset: tree.text.length, text: `\n${imports.statements}` });
  const isAffected = insertions.length > 0 || problems.length > 0;
  for (const dependency of isAffected ? snapshot.files.dependenciesOf(file) : []) files.add(dependency);
  return { insertions, problems, files };
}

class ImportList implements Spelling {
  readonly #isModule: boolean;
  readonly #names = new Map<string, string>();
  statements = "";
  /** The package of the call that is being written out, since the other one may be absent in production. */
  enginePackage = "callsight";

  constructor(tree: ts.SourceFile) {
    this.#isModule =
      tree.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each)) ||
      /\.m[jt]s$/.test(tree.fileName);
  }

  callsight(name: string): string {
    return this.#imported(this.enginePackage, name);
  }

  class({ name, access }: ClassReference): string {
    if (access.kind === "import") return this.#imported(access.specifier, access.exported);
    return access.kind === "global" ? `globalThis.${name}` : name;
  }

  #imported(specifier: string, exported: string): string {
    const [from, name] = [literalSource(specifier), literalSource(exported)];
    if (!this.#isModule) return `require(${from})[${name}]`;
    let local = this.#names.get(from + name);
    if (!local) {
      local = `__callsight${this.#names.size}`;
      this.#names.set(from + name, local);
      this.statements += `import { ${/^[\w$]+$/.test(exported) ? exported : name} as ${local} } from ${from};\n`;
    }
    return local;
  }
}
