// The registries of a library whose names are made of a service's version, its name and a handler's key.

import * as ts from "typescript/ast";
import { dependsOn } from "../../workspace/packages.js";
import { type ServiceLibrary, serviceLibraries } from "../dialects/libraries/services.js";
import { namesIn, writtenUnder } from "../syntax/nodes.js";
import { type Candidate, type Found, textsOf } from "./found.js";
import type { Reader } from "./reader.js";

export function* serviceRegistries(reader: Reader): Generator<Found> {
  for (const library of serviceLibraries) {
    if (!reader.files.manifests().some((manifest) => dependsOn(manifest, library.packages))) continue;
    const holders = reader.census.filesMatching(new RegExp(`\\b${library.table}:`));
    const registrations = holders.flatMap((file) => handlersIn(reader, library, file));
    const serviceOf = (name: string): string => name.slice(0, name.lastIndexOf(".") + 1);
    const services = new Set([...textsOf(registrations)].map(serviceOf));
    const calls = reader
      .calls(library.call)
      .filter(({ names }) => names.some(({ text }) => services.has(serviceOf(text))));
    // A mixin from a package adds handlers to a service.
    if (registrations.length > 0)
      yield {
        label: library.name,
        basis: "library",
        registrations,
        calls,
        isBus: false,
        reports: "slips",
        hasUnseenNames: true,
      };
  }
}

function handlersIn(reader: Reader, { table, version }: ServiceLibrary, file: string): Candidate[] {
  const tree = reader.files.tree(file);
  return (tree ? namesIn(tree, table) : []).flatMap(({ parent }) => {
    if (!ts.isPropertyAssignment(parent)) return [];
    const [name, edition] = ["name", version.key].map((key) => {
      const written = writtenUnder(parent.parent, key);
      return written && reader.valueOf(written);
    });
    if (name?.kind !== "constant" || (edition && edition.kind !== "constant")) return [];
    const start = edition ? `${typeof edition.value === "number" ? version.prefix : ""}${edition.value}.` : "";
    return reader.keys(reader.valueOf(parent.initializer), table, `${start}${name.value}.`).keys;
  });
}
