import * as ts from "typescript/ast";
import { lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText, namesIn, unwrap, withWrapping, writtenPath, writtenUnder } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import type { Written } from "../aliases.js";
import { writtenFor } from "../aliases.js";
import type { Evaluation } from "../evaluation.js";
import { evaluate } from "../values/expressions.js";
import { assignmentAt } from "../values/mutation.js";
import { type Scope, trailOf, type Value } from "../values/value.js";

/** An object that a library watches. */
export interface State {
  readonly library: "vue" | "mobx";
  /** A `proxy` cannot be cloned. A `holder`, such as a ref or a component, only has proxies for its parts. */
  readonly kind: "proxy" | "holder";
  /** The literal that it starts as, where its parts are watched too. */
  readonly literal?: ts.Node | undefined;
  /** What it starts with under a key, where no literal says so. */
  readonly partAt?: (key: string) => ts.Node | undefined;
}

/** What a message calls the state of each library, and what to send in its place. */
export const proxyWording: Readonly<Record<State["library"], { what: string; advice: string }>> = {
  vue: { what: "Vue's reactive state", advice: "it is a proxy, so send toRaw() of it or a deep copy" },
  mobx: { what: "a MobX observable", advice: "it is a proxy, so send toJS() of it" },
};

/** Earlier versions watch an object through getters, which clone well. */
const firstVersionWithProxies = { vue: 3, mobx: 5 } as const;

/** The words by which code keeps an object from becoming a proxy. */
const optOuts = ["markRaw", "freeze"];

/** The state that a value is for certain. */
export function stateOf(evaluation: Evaluation, source: Written): State | undefined {
  let state = ts.isThisExpression(source.node) ? stateOfThis(evaluation, source) : madeState(evaluation, source);
  if (!state || !usesProxies(evaluation, state.library, fileOf(source.node))) return undefined;
  for (const key of source.path) state &&= partOfState(evaluation, source, state, key);
  return state;
}

export function partOfState(evaluation: Evaluation, source: Written, state: State, key: string): State | undefined {
  const { library, literal, partAt } = state;
  if (key === "$state" && state.kind === "proxy") return state;
  const written = partAt?.(key) ?? (literal && writtenUnder(literal, key));
  if (!written || mayOptOut(evaluation, source, key) || changesKind(source, written, key)) return undefined;
  if (isPlainLiteral(written)) return { library, kind: "proxy", literal: unwrap(written) };
  // Reactive state unwraps the refs in it.
  const inner = writtenFor(evaluation, written, source.scope, { entersCalls: true });
  const isMade = inner.path.length === 0 && /^vue#(?:ref|reactive)$/.test(makerOf(evaluation, inner.node, inner.scope));
  const made = isMade && library === "vue" ? madeState(evaluation, inner) : undefined;
  return made?.kind === "holder" ? partOfState(evaluation, inner, made, "value") : made;
}

function madeState(evaluation: Evaluation, { node, scope }: Written): State | undefined {
  if (!ts.isCallOrNewExpression(node)) return undefined;
  const [first, second] = node.arguments ?? [];
  const literal = first && isPlainLiteral(first) ? unwrap(first) : undefined;
  switch (makerOf(evaluation, node, scope)) {
    case "vue#reactive":
    case "vue#readonly":
      return literal || (first && staysPlain(evaluation, first, scope))
        ? { library: "vue", kind: "proxy", literal }
        : undefined;
    case "vue#shallowReactive":
      return literal && { library: "vue", kind: "proxy" };
    case "vue#ref":
      return { library: "vue", kind: "holder", partAt: (key) => (key === "value" ? literal : undefined) };
    case "vue#defineProps":
      return { library: "vue", kind: "proxy" };
    case "vuex#createStore":
    case "vuex#Store": {
      const state = literal && literalUnder(literal, "state");
      return { library: "vue", kind: "holder", partAt: (key) => (key === "state" ? state : undefined) };
    }
    case "mobx#observable":
    case "mobx#observable.object":
    case "mobx#observable.array":
      return literal && !second ? { library: "mobx", kind: "proxy", literal } : undefined;
    default: {
      const callee = evaluate(evaluation, node.expression, scope);
      const definition = callee.kind === "opaque" ? callee.call : undefined;
      return definition && piniaStore(evaluation, definition.node, definition.scope);
    }
  }
}

/** Whether a variable or a function gives a literal, which nothing nearby keeps from becoming a proxy. */
function staysPlain(evaluation: Evaluation, node: ts.Node, scope: Scope): boolean {
  const source = writtenFor(evaluation, node, scope, { entersCalls: true });
  const optsOut = (each: ts.Node): boolean => optOuts.some((word) => namesIn(each.getSourceFile(), word).length > 0);
  return source.path.length === 0 && isPlainLiteral(source.node) && !source.via.some(optsOut);
}

function piniaStore(evaluation: Evaluation, definition: ts.Node, scope: Scope): State | undefined {
  if (!ts.isCallExpression(definition) || makerOf(evaluation, definition, scope) !== "pinia#defineStore")
    return undefined;
  const [first, second = first] = definition.arguments;
  if (!second) return undefined;
  const literal = ts.isFunctionLikeDeclaration(second) ? returnedLiteral(second) : literalUnder(second, "state");
  return { library: "vue", kind: "proxy", literal };
}

/** What `this` is in a component with options, in a Pinia store, or in a class that MobX watches. */
function stateOfThis(evaluation: Evaluation, { node, scope }: Written): State | undefined {
  const method = ts.findAncestor(
    node,
    (each) => (ts.isFunctionLikeDeclaration(each) && !ts.isArrowFunction(each)) || ts.isPropertyDeclaration(each),
  );
  if (!method) return undefined;
  const owner = ts.isPropertyAssignment(method.parent) ? method.parent.parent : method.parent;
  if (ts.isClassLikeDeclaration(owner))
    return ts.isConstructorDeclaration(method) ? undefined : observedClass(evaluation, owner, scope);
  const group = ts.isPropertyAssignment(owner.parent ?? owner) ? (owner.parent as ts.PropertyAssignment) : undefined;
  const isGrouped = /^(?:methods|computed|watch|actions|getters)$/.test(keyText(group?.name) ?? "");
  const options = group && isGrouped ? group.parent : owner;
  if (!ts.isObjectLiteralExpression(options)) return undefined;
  const { parent } = withWrapping(options);
  const isComponent =
    (ts.isExportAssignment(parent) && fileOf(options).endsWith(".vue")) ||
    /^vue#(?:defineComponent|createApp)$/.test(makerOf(evaluation, parent, scope));
  return isComponent
    ? { library: "vue", kind: "holder", literal: literalUnder(options, "data") }
    : piniaStore(evaluation, parent, scope);
}

function observedClass(evaluation: Evaluation, owner: ts.ClassLikeDeclaration, scope: Scope): State | undefined {
  const isObserved = namesIn(owner.getSourceFile(), "makeAutoObservable").some(
    ({ parent: call }) =>
      ts.isCallExpression(call) &&
      call.arguments.length === 1 &&
      call.arguments.every(ts.isThisExpression) &&
      ts.findAncestor(call, ts.isClassLikeDeclaration) === owner &&
      makerOf(evaluation, call, scope) === "mobx#makeAutoObservable",
  );
  const fields = [...owner.members].filter(ts.isPropertyDeclaration).filter(({ name }) => ts.isIdentifier(name));
  const partAt = (key: string): ts.Node | undefined => fields.find(({ name }) => keyText(name) === key)?.initializer;
  return isObserved ? { library: "mobx", kind: "holder", partAt } : undefined;
}

/** The package's function that a node calls, as in `vue#ref`. It is empty for anything else. */
function makerOf(evaluation: Evaluation, node: ts.Node, scope: Scope): string {
  if (!ts.isCallOrNewExpression(node)) return "";
  const callee = node.expression;
  // Vue's compiler provides the macro, and the tools around it often import the other two unasked.
  const isProvided = ts.isIdentifier(callee) && /^(?:defineProps|reactive|ref)$/.test(callee.text);
  if (isProvided && fileOf(node).endsWith(".vue") && lookUp(callee.text, callee, "value").length === 0)
    return `vue#${callee.text}`;
  const value: Value = evaluate(evaluation, callee, scope);
  if (value.kind !== "opaque" || value.root.kind !== "package") return "";
  const { names, start } = trailOf(value);
  return start.parent ? "" : `${value.root.specifier}#${names.filter((name) => name !== "default").join(".")}`;
}

function isPlainLiteral(node: ts.Node): boolean {
  return ts.isObjectLiteralExpression(unwrap(node)) || ts.isArrayLiteralExpression(unwrap(node));
}

/** An option that is a literal, or a function that returns one. */
function literalUnder(options: ts.Node, key: string): ts.Node | undefined {
  const option = writtenUnder(unwrap(options), key);
  return option && (ts.isFunctionLikeDeclaration(option) ? returnedLiteral(option) : unwrap(option));
}

function returnedLiteral(fn: ts.FunctionLikeDeclaration): ts.Node | undefined {
  const [only, other] = returnedBy(fn);
  return only && !other ? unwrap(only) : undefined;
}

/** Whether a file that names a part may store something there that is never made a proxy. */
function mayOptOut({ files }: Evaluation, { via }: Written, key: string): boolean {
  const variables = via
    .map(({ parent }) => parent)
    .filter(ts.isVariableDeclaration)
    .flatMap(({ name }) => keyText(name) ?? []);
  const optingOut = new Set(optOuts.flatMap((word) => files.holding(word)));
  return (key === "value" ? variables : [key]).some((word) => files.holding(word).some((file) => optingOut.has(file)));
}

/** Whether the files on the way give a part what may not be a plain object: text, a number, a date or bytes. */
function changesKind({ via }: Written, written: ts.Node, key: string): boolean {
  const variables = via
    .map(({ parent }) => parent)
    .filter(ts.isVariableDeclaration)
    .map(({ name }) => keyText(name));
  const trees = new Set([written, ...via].map((node) => node.getSourceFile()));
  return [...trees]
    .flatMap((tree) => namesIn(tree, key))
    .some(({ parent }) => {
      const assigned = assignmentAt(parent)?.value;
      if (!assigned || (key === "value" && !variables.includes(writtenPath(parent).at(-2)))) return false;
      const value = unwrap(assigned);
      const isBuffer = ts.isCallExpression(value) && writtenPath(value.expression)[0] === "Buffer";
      return isBuffer || ts.isNewExpression(value) || ts.isLiteralExpression(value) || ts.isTemplateExpression(value);
    });
}

function usesProxies({ files }: Evaluation, library: State["library"], file: string): boolean {
  if (library === "mobx" && files.holding("useProxies").length > 0) return false;
  const [range] = files
    .manifests()
    .filter(({ folder }) => file.startsWith(`${folder}/`))
    .sort((a, b) => b.folder.length - a.folder.length)
    .flatMap(({ json }) => [json.dependencies, json.devDependencies])
    .flatMap((listed) => Object(listed)[library] ?? []);
  return Number(/^[\^~>= ]*(\d+)/.exec(String(range))?.[1]) >= firstVersionWithProxies[library];
}
