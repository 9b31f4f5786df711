import { type Annotations, layersOf, type Type } from "./type.js";

/** The further keys that `alias` has given to a field of this type, the first given first. */
export function aliasesOf(type: Type): string[] {
  return layersOf(type)
    .reverse()
    .flatMap((layer) => (layer.kind === "annotated" && layer.annotations.aliases) || []);
}

/** All that `doc`, `named`, `alias` and `tag` have said of a type. The last to say something wins. */
export function annotationsOf(type: Type): Annotations & Required<Pick<Annotations, "aliases" | "tags">> {
  const all: Annotations = {};
  let tags: Record<string, string> = {};
  for (const layer of layersOf(type).reverse()) {
    if (layer.kind !== "annotated") continue;
    Object.assign(all, layer.annotations);
    tags = { ...tags, ...layer.annotations.tags };
  }
  return { ...all, aliases: aliasesOf(type), tags };
}

/** A class stands for its instances. A type stands for itself, and for any other with its name. */
export function isTarget(target: Type | (abstract new (...args: never) => unknown), type: Type): boolean {
  if (typeof target === "function") return "class" in type && type.class === target;
  const name = type.kind === "annotated" && type.annotations.name;
  return type === target || (!!name && name === annotationsOf(target).name);
}
