import type { Annotations, Type } from "./type.js";

/** A type and what it wraps, from the outside in. The set ends a lazy type that leads back to itself. */
export function layersOf(type: Type): Type[] {
  const layers = new Set([type]);
  for (const layer of layers) {
    if ("inner" in layer) layers.add(layer.inner);
    else if (layer.kind === "lazy") layers.add(layer.resolve());
  }
  return [...layers];
}

/** All that `doc`, `named`, `alias` and `tag` have said of a type. The last to say something wins. */
export function annotationsOf(type: Type): Annotations & Required<Pick<Annotations, "aliases" | "tags">> {
  const all: Annotations = {};
  let aliases: string[] = [];
  let tags: Record<string, string> = {};
  for (const layer of layersOf(type).reverse()) {
    if (layer.kind !== "annotated") continue;
    Object.assign(all, layer.annotations);
    aliases = aliases.concat(layer.annotations.aliases ?? []);
    tags = { ...tags, ...layer.annotations.tags };
  }
  return { ...all, aliases, tags };
}

/** A class stands for its instances. A type stands for itself, and for any other with its name. */
export function isTarget(target: Type | (abstract new (...args: never) => unknown), type: Type): boolean {
  if (typeof target === "function") return "class" in type && type.class === target;
  const name = type.kind === "annotated" && type.annotations.name;
  return type === target || (!!name && name === annotationsOf(target).name);
}
