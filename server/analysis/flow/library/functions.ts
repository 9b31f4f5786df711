// What the functions of the standard library and of common packages do with a value. A function of the workspace is
// read instead, so nothing in this folder is asked about one, whatever its name.

import * as ts from "typescript/ast";
import { writtenPath } from "../../syntax/nodes.js";
import type { Value } from "../values/value.js";
import { trailOf } from "../values/value.js";

/** How a function's result comes from its first argument. */
export type Giving =
  /** `markRaw(value)` is the value, and so is `Promise.resolve(value)` once it is awaited. */
  | { readonly gives: "argument" }
  /** `useMemo(() => value)` is what the function returns. */
  | { readonly gives: "result" }
  /** `promisify(fn)` calls the function with its own arguments, and adds a callback. */
  | { readonly gives: "wrapper" }
  /** `useRef(value)` holds the value under a key, and `computed(() => value)` holds the function's result there. */
  | { readonly gives: "cell"; readonly key: string; readonly isComputed?: true }
  /** `unref(cell)` is what the cell holds. */
  | { readonly gives: "content" }
  /** `useState(value)` is a pair of the value and a function that replaces it. */
  | { readonly gives: "state" }
  /** `useContext(context)` is the context's default, or what an element provides. */
  | { readonly gives: "provided" }
  /** `new Promise((resolve) => resolve(value))` is what the function's first parameter is called with. */
  | { readonly gives: "resolved" };

interface Library {
  /** The packages that export the functions. Build tools also provide them without an import. */
  readonly packages: readonly string[];
  readonly functions: Readonly<Record<string, Giving>>;
}

const argument: Giving = { gives: "argument" };
const result: Giving = { gives: "result" };
const content: Giving = { gives: "content" };
const valueCell: Giving = { gives: "cell", key: "value" };

const libraries: readonly Library[] = [
  { packages: [], functions: { "Promise.resolve": argument, Promise: { gives: "resolved" } } },
  {
    packages: ["util", "node:util", "bluebird", "es6-promisify"],
    functions: { promisify: { gives: "wrapper" }, "Promise.promisify": { gives: "wrapper" } },
  },
  {
    packages: ["react", "preact", "preact/hooks", "preact/compat"],
    functions: {
      useCallback: argument,
      useMemo: result,
      useRef: { gives: "cell", key: "current" },
      useState: { gives: "state" },
      useContext: { gives: "provided" },
      use: { gives: "provided" },
    },
  },
  {
    packages: ["vue", "@vue/reactivity", "@vue/composition-api", "#imports"],
    functions: {
      ref: valueCell,
      shallowRef: valueCell,
      computed: { gives: "cell", key: "value", isComputed: true },
      unref: content,
      toValue: content,
      markRaw: argument,
      toRaw: argument,
      reactive: argument,
      shallowReactive: argument,
      readonly: argument,
    },
  },
  { packages: ["@preact/signals", "@preact/signals-core", "@preact/signals-react"], functions: { signal: valueCell } },
  {
    packages: ["svelte/store"],
    functions: { writable: valueCell, get: content, $derived: argument, "$derived.by": result },
  },
  { packages: ["mobx"], functions: { observable: argument } },
];

/** Without an import, these names are too common to be taken for a library's. */
const needImport: ReadonlySet<string> = new Set(["get", "use", "signal", "observable"]);

export function givingOf(callee: Value): Giving | undefined {
  const path = libraryPathOf(callee);
  if (!path) return undefined;
  const { specifier } = path;
  const name = specifier === undefined ? path.name.replace(/^(?:React|Vue)\./, "") : path.name;
  const isMeant = ({ packages, functions }: Library): boolean =>
    Object.hasOwn(functions, name) && (specifier === undefined ? !needImport.has(name) : packages.includes(specifier));
  return libraries.find(isMeant)?.functions[name];
}

/** The name of a global or of a package's export, such as `Object.keys`. A global has no specifier. */
export function libraryPathOf(value: Value): { specifier: string | undefined; name: string } | undefined {
  if (value.kind !== "opaque" || (value.root.kind !== "global" && value.root.kind !== "package")) return undefined;
  const { names, start } = trailOf(value);
  const specifier = value.root.kind === "package" ? value.root.specifier : undefined;
  return start.parent ? undefined : { specifier, name: names.join(".") };
}

/** The functions whose result others call in place of their first argument, so that it goes by the result's name. */
export const functionKeepers: ReadonlySet<string> = new Set(["useCallback", "useMemo", "promisify"]);

export function makesContext(callee: Value): boolean {
  return libraryPathOf(callee)?.name === "createContext";
}

/** The prop through which an element provides a context's value, as in `<Held.Provider value={…}>`. */
export const providingProp = "value";

/** `app.set("io", io)` stores a value under a key that `app.get("io")` reads. */
export const storingByKey: ReadonlySet<string> = new Set(["set", "provide", "decorate", "setContext"]);
export const readingByKey: ReadonlySet<string> = new Set(["get", "inject", "getContext"]);

/** Whether an array is the list of dependencies in `useEffect(() => …, [value])`, whose items are only compared. */
export function isDependencyList(array: ts.Node): boolean {
  const call = array.parent;
  return (
    ts.isCallExpression(call) &&
    call.arguments[1] === array &&
    /^use[A-Z]/.test(writtenPath(call.expression).at(-1) ?? "")
  );
}
