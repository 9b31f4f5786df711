import type { Binding } from "../call/reflect.js";
import type { Signature } from "../call/signature.js";
import { zeroOf } from "../convert/zero.js";
import { invalidDefinition } from "../errors/error.js";
import { annotationsOf } from "../types/annotations.js";
import type { Context } from "../types/context.js";
import { layersOf } from "../types/type.js";
import type { TreeAction, TreeObject } from "./interface.js";
import { classOf, type Method, type Node } from "./nodes.js";

export function describeMethod({ describe, doc, instance }: Method): Signature {
  const signature = describe();
  return { ...signature, doc: doc ?? signature.doc, isMethod: instance };
}

function actionOf({ invoke, describe }: Binding, node: Node, context: Context | undefined): TreeAction {
  const action = (...args: unknown[]): unknown => invoke(args, context, classOf(node));
  return Object.defineProperties(action, Object.getOwnPropertyDescriptors(describe())) as TreeAction;
}

export function describeObject(node: Node, context: Context | undefined): TreeObject {
  const { name, path, definition, children, methods } = node;
  const type = definition?.type;
  return {
    name,
    path,
    type,
    class: classOf(node),
    doc: definition?.doc ?? (type && annotationsOf(type).doc),
    actions: Object.fromEntries(
      Array.from(definition?.actions ?? [], ([action, binding]) => [action, actionOf(binding, node, context)]),
    ),
    children: () => Array.from(children.values(), (child) => describeObject(child, context)),
    child(name) {
      const child = children.get(name);
      return child && describeObject(child, context);
    },
    methods: () => Array.from(methods.values(), describeMethod),
    method(name) {
      const method = methods.get(name);
      return method && describeMethod(method);
    },
    fields() {
      const core = type && layersOf(type).at(-1);
      if (core?.kind !== "object") return [];
      return Array.from(core.fields, ([name, type]) => ({ name, type, doc: annotationsOf(type).doc }));
    },
    newInstance() {
      const of = classOf(node);
      if (of) return Reflect.construct(of, []);
      if (type) return zeroOf(type);
      throw invalidDefinition("an object with a class or a type", path);
    },
  };
}
