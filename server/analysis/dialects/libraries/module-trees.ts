/** A library whose handlers stand in nested objects of options, where each level may add a segment to their names. */
export interface ModuleTree {
  readonly name: string;
  readonly packages: readonly string[];
  /** The functions and classes that take the outermost options. */
  readonly makers: readonly string[];
  /** The key of the modules inside a module. */
  readonly children: string;
  /** The key that makes a module put its own name and the separator before the names in it. */
  readonly namespaced: string;
  readonly separator: string;
  /** The option of a call that makes its name count from the root. */
  readonly fromRoot: string;
  /** The method that adds a module later. */
  readonly adds: string;
  /** What the object that has the methods is usually held under. */
  readonly holders: readonly string[];
  /** For each key that holds handlers: the method that calls them. */
  readonly tables: Readonly<Record<string, string>>;
  /** How many leading parameters of a handler the library fills in. */
  readonly injected: number;
}

export const moduleTrees: readonly ModuleTree[] = [
  {
    name: "Vuex",
    packages: ["vuex"],
    makers: ["createStore", "Store"],
    children: "modules",
    namespaced: "namespaced",
    separator: "/",
    fromRoot: "root",
    adds: "registerModule",
    holders: ["$store", "store"],
    tables: { mutations: "commit", actions: "dispatch" },
    injected: 1,
  },
];
