import type * as ts from "typescript/ast";

type Class = new () => object;

const standardClasses: Readonly<Record<string, unknown>> = {
  Date,
  Map,
  Set,
  RegExp,
  Error,
  URL,
  Uint8Array,
  Promise,
  Array,
  Object,
  Function,
};
const standIns = new WeakMap<ts.Node, Class>();
const foreignStandIns = new Map<string, Class>();

/** The server's own copy of a class that every JavaScript host has. */
export function standardClass(name: string): unknown {
  return Object.hasOwn(standardClasses, name) ? standardClasses[name] : undefined;
}

/** A class that stands for one which is never loaded: the workspace's, by its declaration, or a package's, by name. */
export function standInFor(declaration: ts.Node | undefined, name: string): Class {
  let standIn = declaration ? standIns.get(declaration) : foreignStandIns.get(name);
  if (!standIn) {
    standIn = Object.defineProperty(class {}, "name", { value: name });
    if (declaration) standIns.set(declaration, standIn);
    else foreignStandIns.set(name, standIn);
  }
  return standIn;
}
