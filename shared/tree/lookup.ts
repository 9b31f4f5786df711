import type { Binding } from "../call/reflect.js";
import type { Signature } from "../call/signature.js";
import { zeroOf } from "../convert/zero.js";
import { invalidDefinition } from "../errors/error.js";
import { annotationsOf } from "../types/annotations.js";
import { coreOf } from "../types/type.js";
import type { TreeAction, TreeObject } from "./interface.js";
import { classOf, type Method, type Node } from "./nodes.js";

/** Calls a binding through a tree's middleware, with the context of one of its views. */
export type Dispatch = (binding: Binding, args: unknown[], receiver: unknown) => unknown;

export function describeMethod({ describe, doc, instance }: Method): Signature {
  const signature = describe();
  return { ...signature, doc: doc ?? signature.doc, isMethod: instance };
}

function actionOf(binding: Binding, node: Node, dispatch: Dispatch): TreeAction {
  const action = (...args: unknown[]): unknown => dispatch(binding, args, classOf(node));
  return Object.defineProperties(action, Object.getOwnPropertyDescriptors(binding.describe())) as TreeAction;
}

export function describeObject(node: Node, dispatch: Dispatch): TreeObject {
  const { name, path, definition, children, methods } = node;
  const type = definition?.type;
  return {
    name,
    path,
    type,
    class: classOf(node),
    doc: definition?.doc ?? (type && annotationsOf(type).doc),
    actions: Object.fromEntries(
      Array.from(definition?.actions ?? [], ([action, binding]) => [action, actionOf(binding, node, dispatch)]),
    ),
    children: () => Array.from(children.values(), (child) => describeObject(child, dispatch)),
    child(name) {
      const child = children.get(name);
      return child && describeObject(child, dispatch);
    },
    methods: () => Array.from(methods.values(), describeMethod),
    method(name) {
      const method = methods.get(name);
      return method && describeMethod(method);
    },
    fields() {
      const core = type && coreOf(type);
      if (core?.kind !== "object") return [];
      return Array.from(core.fields, ([name, type]) => ({ name, type, doc: annotationsOf(type).doc }));
    },
    newInstance() {
      const of = classOf(node);
      if (of) return Reflect.construct(of, []);
      if (type) return zeroOf(type);
      throw invalidDefinition("an object that was defined with a class or a type", path);
    },
  };
}
