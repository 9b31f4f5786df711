import type { Invoker } from "../call/invoker.js";
import { type CallOptions, callSettingsFor } from "../call/options.js";
import { after } from "../call/promises.js";
import { describeValue } from "../errors/describe-value.js";
import { CallsightError, requireFunction } from "../errors/error.js";
import { duplicateNameMessage, mismatch } from "../errors/messages.js";
import { bindingOf, requireFree, requireName, unknownName } from "../registry/entries.js";
import { type Middleware, throughMiddleware } from "../registry/middleware.js";
import type { Context } from "../types/context.js";
import type { Class } from "../types/type.js";
import type { Tree, TreeObject } from "./interface.js";
import { type Dispatch, describeMethod, describeObject } from "./lookup.js";
import { checkDefinition, classOf, createNode, ensureNode, type Method, type Node } from "./nodes.js";

const OBJECT_PATH = /^[^/:]+(?:\/[^/:]+)*$/;
const METHOD_PATH = /^[^/:]+(?:\/[^/:]+)*:[^/:]+$/;

function requireInstance(path: string, owner: Node, instance: unknown, hint?: string): void {
  const of = classOf(owner);
  if (of ? instance instanceof of : instance !== undefined && instance !== null) return;
  const expected = `an instance of ${owner.path}`;
  const message = `${path}: ${mismatch(expected, describeValue(instance), hint)}`;
  throw new CallsightError("argument-type", message, { expected, received: instance });
}

function callBound(method: Method, args: unknown[], context?: Context, instance?: unknown, hint?: string): unknown {
  if (method.instance) requireInstance(method.path, method.owner, instance, hint);
  return method.invoke(args, context, method.instance ? instance : classOf(method.owner));
}

/**
 * Makes an empty tree of object types. `options` apply to each callable in it, except where that sets its own.
 *
 * @example
 * const tree = createTree().define("shop/User", { class: User }).method("shop/User:count", reflect(count, [t.int]));
 * tree.call("shop/User:count", "18");
 */
export function createTree(options?: CallOptions): Tree {
  const settings = callSettingsFor(options);
  const root = createNode("", "");
  const nodes = new Map<string, Node>();
  const methods = new Map<string, Method>();
  const middleware: Middleware[] = [];
  const methodAt = (path: string): Method => methods.get(path) ?? unknownName(path, methods.keys());

  function find(object: string | Class): Node | undefined {
    if (typeof object !== "function") return nodes.get(object);
    return [...nodes.values()].find((node) => classOf(node) === object);
  }

  function nodeAt(object: string | Class): Node {
    const node = find(object);
    if (node) return node;
    if (typeof object !== "function") return unknownName(object, nodes.keys());
    throw new CallsightError("unknown-name", `no object has the class ${object.name}`, { received: object });
  }

  /** Calls a method for which the caller gave no instance, so that a resolver has to supply any that it needs. */
  function callUnbound(method: Method, args: unknown[], context: Context | undefined): unknown {
    const of = method.instance && classOf(method.owner);
    const resolver = settings.resolvers?.find(({ kind, target }) => kind === "receiver" && target === of);
    if (!resolver) return callBound(method, args, context, undefined, "use callOn");
    const supplied = Reflect.apply(resolver["~run"], undefined, [context ?? {}]);
    return after(supplied, (self) => callBound(method, args, context, self, "its resolver gave that"));
  }

  function withContext(context?: Context): Tree {
    const dispatch: Dispatch = ({ invoke, describe }, args, receiver) =>
      (middleware.length ? throughMiddleware(middleware, invoke, describe()) : invoke)(args, context, receiver);

    /** Middleware comes before the instance is looked for, so that it can refuse a call before any resolver runs. */
    function callMethod(path: string, args: unknown[], instance: unknown, call: typeof callBound): unknown {
      const method = methodAt(path);
      if (!middleware.length) return call(method, args, context, instance);
      const invoke: Invoker = (given, within) => call(method, given, within, instance);
      return dispatch({ invoke, describe: () => describeMethod(method) }, args, instance);
    }

    const tree: Tree = {
      withContext,
      use(step) {
        requireFunction(step);
        middleware.push(step);
        return tree;
      },
      define(path, given = {}, how) {
        requireName(path, OBJECT_PATH, 'a path such as "shop/User"');
        const definition = checkDefinition(path, given, settings);
        if (nodes.get(path)?.definition && !how?.replace) {
          throw new CallsightError("duplicate-name", duplicateNameMessage(path), { received: path });
        }
        ensureNode(root, nodes, path).definition = definition;
        return tree;
      },
      method(path, fn, how) {
        requireName(path, METHOD_PATH, 'a path such as "shop/User:getByEmail"');
        requireFree(methods, path, how);
        const binding = bindingOf(fn, path, settings);
        const [objectPath, name] = path.split(":") as [string, string];
        const owner = ensureNode(root, nodes, objectPath);
        const method = { ...binding, path, owner, instance: Boolean(how?.instance), doc: how?.doc };
        owner.methods.set(name, method);
        methods.set(path, method);
        return tree;
      },
      call: <T>(path: string, ...args: unknown[]): T => callMethod(path, args, undefined, callUnbound) as T,
      callOn: <T>(instance: unknown, path: string, ...args: unknown[]): T =>
        callMethod(path, args, instance, callBound) as T,
      fetch<T>(object: string | Class, id: unknown): T {
        const node = nodeAt(object);
        const action = node.definition?.actions.get("fetch");
        if (action) return dispatch(action, [id], classOf(node)) as T;
        throw new CallsightError("unknown-name", `${describeValue(node.path)} has no fetch action`, {
          received: object,
        });
      },
      has: (object) => methods.has(object as string) || find(object) !== undefined,
      object: <Instance>(object?: string | Class<Instance>): TreeObject<Instance> =>
        describeObject(object === undefined ? root : nodeAt(object), dispatch) as TreeObject<Instance>,
      objects: () => [...nodes.values()].flatMap((node) => (node.definition ? describeObject(node, dispatch) : [])),
      methods: () => Array.from(methods.values(), describeMethod),
    };
    return tree;
  }
  return withContext();
}
