// What the methods of arrays, maps, sets and promises do with their items.

/** `list.push(item)` and `map.set(key, item)` add their last argument. */
export const addingMethods: ReadonlySet<string> = new Set(["push", "unshift", "add", "set"]);
export const removingMethods: ReadonlySet<string> = new Set(["splice", "pop", "shift", "delete", "clear"]);
/** These put values of their own into a list or a store, in ways that are not followed. */
export const rewritingMethods: ReadonlySet<string> = new Set(["splice", "fill", "update"]);

/** `list.at(0)` and `map.get(key)` give one of the items. */
export const pickingMethods: ReadonlySet<string> = new Set(["get", "at", "find", "findLast", "pop", "shift"]);
/** The result of `list.filter(…)` has some of the same items. */
export const narrowingMethods: ReadonlySet<string> = new Set(["filter", "slice", "values", "sort", "reverse"]);
/** `list.forEach((item) => …)` hands each item to a function. */
export const visitingMethods: ReadonlySet<string> = new Set(
  "forEach map flatMap filter find findLast findIndex some every".split(" "),
);
/** `names.includes(name)` looks its argument up. */
export const searchingMethods: ReadonlySet<string> = new Set(["get", "has", "includes", "indexOf", "hasOwnProperty"]);

/** The keys under which a type such as `Ref<T>` or `RefObject<T>` holds its argument. */
export const cellKeys: ReadonlySet<string> = new Set(["current", "value"]);

/** The last words of the callees that only store their arguments. */
export const holdingCallees: ReadonlySet<string> = new Set([...addingMethods, "Map", "Set"]);
