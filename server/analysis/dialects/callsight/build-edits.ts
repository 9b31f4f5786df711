import * as ts from "typescript/ast";
import { isJavaScript } from "../../../workspace/paths.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import { type ClassReference, constant, list, type Recipe } from "../../signatures/lowering/recipe.js";
import { literalSource, recipeSource, type Spelling } from "../../signatures/lowering/recipe-source.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText, placeOf } from "../../syntax/nodes.js";
import { enginePackageFor, enginePackageOf } from "./packages.js";
import type { Lowered, LoweredSignature } from "./reflections.js";
import { reflectionsOf } from "./reflections.js";

/** `checked` is for a tool that checks the types of the edited text, where the edits must add no error and hide none. */
export type EditStyle = "plain" | "checked";

/** The text that one call gains. Unlike an insertion, it can be applied after the file has been compiled. */
export interface CallEdit {
  readonly call: ts.CallExpression;
  /** The argument that follows the function, or the only argument of `typeOf`. Without it, the call gains only options, which are its third argument. */
  readonly types: string | undefined;
  /** The properties that the options of `reflect` start with. `typeOf` has none. */
  readonly known: string | undefined;
  /** The program runs as well without it. */
  readonly isOptional?: boolean;
}

/** Where the parts of a call stand, in the source or in compiled code. */
export interface CallOffsets {
  readonly end: number;
  readonly args: readonly { readonly start: number; readonly end: number }[];
}

export interface Insertion {
  readonly offset: number;
  readonly text: string;
}

/** What the build step does to one file. */
export interface BuildEdits {
  /** In the order in which they are to stand, where several have one offset. */
  readonly insertions: readonly Insertion[];
  /** What the insertions are made of: the calls, and one line of the imports that they need. */
  readonly calls: readonly CallEdit[];
  readonly imports: string;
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

/** Writes out the types that `reflect(fn)`, `registerAll` and `typeOf<T>()` leave out. Nothing is removed, and no line moves. */
export function buildEditsFor(snapshot: Snapshot, file: string, wanted: EditStyle = "plain"): BuildEdits {
  const style = isJavaScript(file) ? "plain" : wanted;
  const reflections = reflectionsOf(snapshot);
  const [found, services, documented] = [
    reflections.in(file),
    reflections.servicesIn(file),
    reflections.documentedIn(file),
  ];
  const calls: CallEdit[] = [];
  const problems: DialectFault[] = [];
  const files = new Set<string>();
  const tree = (found[0]?.call ?? services[0] ?? documented[0]?.call)?.getSourceFile();
  if (!tree) return { insertions: [], calls, imports: "", problems, files };
  const imports = new ImportList(tree, style);
  const write = (recipe: Recipe): string => recipeSource(recipe, imports);
  const typesOf = ({ parameters }: LoweredSignature): string => write(list(parameters.map(({ type }) => type)));
  const knownOf = ({ parameters, receiver, result, documentation }: LoweredSignature): string =>
    [
      `names: ${write(list(parameters.map(({ name }) => constant(name))))}`,
      ...(documentation ? [`doc: ${literalSource(documentation)}`] : []),
      ...(result ? [`returns: ${write(result)}`] : []),
      ...(receiver ? [`this: ${write(receiver)}`] : []),
    ].join(", ");
  for (const { call, subject } of found) {
    imports.enginePackage = enginePackageOf(evaluate(snapshot.evaluation, call.expression, topScope));
    const lowered = reflections.lower(subject);
    for (const each of lowered.files) files.add(each);
    problems.push(...unreflectable(subject, lowered));
    if (lowered.kind === "type") calls.push({ call, types: write(lowered.type), known: undefined });
    if (lowered.kind === "signature") calls.push({ call, types: typesOf(lowered), known: knownOf(lowered) });
  }
  for (const call of services) {
    imports.enginePackage = enginePackageFor(snapshot.files, file);
    const lowered = reflections.lowerService(call);
    for (const each of lowered.files) files.add(each);
    problems.push(...unreflectable(call.arguments[1] as ts.Node, lowered));
    if (lowered.kind !== "service" || lowered.methods.length === 0) continue;
    const signatures = lowered.methods.map(({ name, signature, documentation }) => {
      const doc = documentation && `doc: ${literalSource(documentation)}`;
      return `[${literalSource(name)}, { ${signature ? `params: ${typesOf(signature)}, ${knownOf(signature)}` : doc} }]`;
    });
    calls.push({ call, types: undefined, known: `"~signatures": [${signatures.join(", ")}]` });
  }
  for (const { call, declaration, documentation } of documented) {
    files.add(fileOf(declaration));
    calls.push({ call, types: undefined, known: `doc: ${literalSource(documentation)}`, isOptional: true });
  }
  const insertions = calls.flatMap((edit) => {
    const args = edit.call.arguments.map((each) => ({ start: each.getStart(), end: each.end }));
    return insertionsFor(edit, { end: edit.call.end, args }, style);
  });
  if (imports.statements) insertions.push(importInsertion(tree, imports.statements));
  const isAffected = insertions.length > 0 || problems.length > 0;
  for (const dependency of isAffected ? snapshot.files.dependenciesOf(file) : []) files.add(dependency);
  return { insertions, calls, imports: imports.statements, problems, files };
}

export function insertionsFor({ types, known }: CallEdit, { end, args }: CallOffsets, style: EditStyle): Insertion[] {
  // A spread that claims to be empty leaves the call with the overload and the result that it had.
  const added = (text: string): string => (style === "checked" ? `...([${text}] as unknown as [])` : text);
  const wrapped = ({ start, end }: CallOffsets["args"][number]): Insertion[] => [
    { offset: start, text: style === "checked" ? `{ ...({ ${known} } as {}), ...` : `{ ${known}, ...` },
    { offset: end, text: " }" },
  ];
  if (types === undefined) {
    return args[2] ? wrapped(args[2]) : [{ offset: args[1]?.end ?? end - 1, text: `, ${added(`{ ${known} }`)}` }];
  }
  const [fn, options] = args;
  if (!fn) return [{ offset: end - 1, text: added(types) }];
  if (!options) return [{ offset: fn.end, text: `, ${added(`${types}, { ${known} }`)}` }];
  return [{ offset: fn.end, text: `, ${added(types)}` }, ...wrapped(options)];
}

/**
 * A compiler to CommonJS leaves each import where it stands, so the added ones come before any code. They follow the
 * file's directives and opening imports, on the same line, so that a polyfill still loads first and no line moves.
 */
function importInsertion({ statements, text }: ts.SourceFile, imports: string): Insertion {
  const isOpening = (each: ts.Node): boolean =>
    ts.isImportDeclaration(each) ||
    ts.isImportEqualsDeclaration(each) ||
    (ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression));
  const firstCode = statements.findIndex((each) => !isOpening(each));
  const last = statements[firstCode - 1];
  if (!last) return { offset: statements[0]?.getStart() ?? 0, text: imports };
  return { offset: last.end, text: text[last.end - 1] === ";" ? imports : `;${imports}` };
}

class ImportList implements Spelling {
  readonly #tree: ts.SourceFile;
  readonly #style: EditStyle;
  readonly #isModule: boolean;
  readonly #names = new Map<string, string>();
  statements = "";
  /** The package of the call that is being written out, since the other one may be absent in production. */
  enginePackage = "callsight";

  constructor(tree: ts.SourceFile, style: EditStyle) {
    this.#tree = tree;
    this.#style = style;
    this.#isModule =
      tree.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each)) ||
      /\.m[jt]s$/.test(tree.fileName);
  }

  callsight(name: string): string {
    return this.#unchecked(this.#imported(this.enginePackage, name));
  }

  class({ name, access, declaration }: ClassReference): string {
    if (access.kind === "import") return this.#imported(this.#accepted(access.specifier), access.exported);
    if (access.kind === "global") return `${this.#unchecked("globalThis")}.${name}`;
    // The file's own import may be gone from compiled code, if only types used it.
    const [binding] = declaration?.getSourceFile() === this.#tree ? [] : lookUp(name, this.#tree, "value");
    const specifier = binding && keyText(ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier);
    if (!binding || specifier === undefined || ts.isNamespaceImport(binding)) return name;
    const exported = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : "default";
    return this.#imported(specifier, exported);
  }

  #unchecked(expression: string): string {
    return this.#style === "checked" ? `(${expression} as any)` : expression;
  }

  /** A type checker refuses `./a.ts` in most projects, so the path ends as the file's own imports do. */
  #accepted(specifier: string): string {
    if (this.#style === "plain" || !specifier.startsWith(".")) return specifier;
    const written = this.#tree.statements.map(
      (each) => (ts.isImportDeclaration(each) && keyText(each.moduleSpecifier)) || "",
    );
    const isWritten = (pattern: RegExp): boolean => written.some((each) => pattern.test(each));
    if (isWritten(/^\..*\.[cm]?tsx?$/)) return specifier;
    const needsExtension = isWritten(/^[.#].*\.[cm]?jsx?$/) || /\.[cm]ts$/.test(specifier);
    return specifier.replace(/\.([cm]?)tsx?$/, needsExtension ? ".$1js" : "");
  }

  #imported(specifier: string, exported: string): string {
    const [from, name] = [literalSource(specifier), literalSource(exported)];
    if (!this.#isModule) return `require(${from})[${name}]`;
    let local = this.#names.get(from + name);
    if (!local) {
      local = `__callsight${this.#names.size}`;
      this.#names.set(from + name, local);
      this.statements += `import { ${/^[\w$]+$/.test(exported) ? exported : name} as ${local} } from ${from};`;
    }
    return local;
  }
}
