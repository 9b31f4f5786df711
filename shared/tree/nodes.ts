import type { CallSettings } from "../call/options.js";
import type { Binding } from "../call/reflect.js";
import { isPlainObject } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { bindingOf } from "../registry/entries.js";
import { type Class, coreOf, requireType, type Type } from "../types/type.js";
import type { ActionName, ObjectDefinition } from "./interface.js";

const ACTIONS: readonly ActionName[] = ["fetch", "list", "create", "clear"];
const KEYS: readonly string[] = ["class", "type", "doc", "fetch", "list", "create", "clear"];

export interface CheckedDefinition {
  readonly class: Class | undefined;
  readonly type: Type | undefined;
  readonly doc: string | undefined;
  readonly actions: ReadonlyMap<ActionName, Binding>;
}

export interface Method extends Binding {
  readonly path: string;
  readonly owner: Node;
  readonly instance: boolean;
  readonly doc: string | undefined;
}

export interface Node {
  readonly name: string;
  readonly path: string;
  readonly children: Map<string, Node>;
  readonly methods: Map<string, Method>;
  definition?: CheckedDefinition;
}

export function createNode(name: string, path: string): Node {
  return { name, path, children: new Map(), methods: new Map() };
}

/** The node at a path, made along with those above it where they are new. `nodes` holds every node but the root. */
export function ensureNode(root: Node, nodes: Map<string, Node>, path: string): Node {
  return path.split("/").reduce((parent, name) => {
    const node = parent.children.get(name) ?? createNode(name, parent === root ? name : `${parent.path}/${name}`);
    parent.children.set(name, node);
    nodes.set(node.path, node);
    return node;
  }, root);
}

export function checkDefinition(path: string, given: ObjectDefinition, settings: CallSettings): CheckedDefinition {
  if (!isPlainObject(given as unknown)) throw invalidDefinition("a definition, such as { class: User }", given);
  for (const key of Object.keys(given)) {
    if (!KEYS.includes(key)) throw invalidDefinition(`one of the keys ${KEYS.join(", ")}`, key);
  }
  if (given.class !== undefined && typeof given.class !== "function") throw invalidDefinition("a class", given.class);
  const actions = new Map<ActionName, Binding>();
  for (const action of ACTIONS) {
    const fn = given[action];
    if (fn !== undefined) actions.set(action, bindingOf(fn, `${path} (${action})`, settings));
  }
  const type = given.type === undefined ? undefined : requireType(given.type);
  return { class: given.class, type, doc: given.doc, actions };
}

/** Read on use, since a lazy type may name a constant that is defined later. */
export function classOf({ definition }: Node): Class | undefined {
  const core = definition?.type && !definition.class ? coreOf(definition.type) : definition;
  return core && "class" in core ? core.class : undefined;
}
