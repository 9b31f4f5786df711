import { callsight, callsightTree } from "../analysis/dialects/callsight/dialect.js";
import { evaluate } from "../analysis/flow/values/expressions.js";
import type { RegistryOrigin } from "../analysis/index/records.js";
import type { Dialect } from "../analysis/sites/dialect.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { fileOf, placeOf } from "../analysis/syntax/nodes.js";
import { byPlace, type Place } from "../analysis/syntax/place.js";
import { hasTypesFileName, typesFileName } from "../workspace/generated-types.js";
import { folderOf, joinPath } from "../workspace/paths.js";

/** A registry or a tree that the workspace creates. */
export interface Created {
  readonly dialect: Dialect;
  readonly isTree: boolean;
  readonly origin: RegistryOrigin;
  readonly place: Place;
  /** The module that its factory is imported from, which is the one to augment. */
  readonly specifier: string;
  /** The path of the generated file that describes it. */
  readonly typesFile: string;
}

export function createdRegistries({ dialects, names, files, evaluation }: Snapshot): Created[] {
  return dialects
    .filter(({ name }) => name === callsight.name || name === callsightTree.name)
    .flatMap((dialect) =>
      names.registries(dialect).flatMap((origin): Created[] => {
        if (!origin.creation) return [];
        const { node, scope } = origin.creation;
        const file = fileOf(node);
        if (!files.contains(file) || files.isSilent(file)) return [];
        const factory = evaluate(evaluation, node.expression, scope);
        const specifier =
          factory.kind === "opaque" && factory.root.kind === "package" ? factory.root.specifier : "callsight";
        const typesFile = joinPath(folderOf(file), typesFileName);
        return [
          { dialect, isTree: dialect.name === callsightTree.name, origin, place: placeOf(node), specifier, typesFile },
        ];
      }),
    )
    .sort((a, b) => byPlace(a.place, b.place));
}

/** The paths where a generated file belongs, and those where one may be left from a registry that has gone. */
export function typesFilePaths(snapshot: Snapshot): string[] {
  const wanted = createdRegistries(snapshot).map(({ typesFile }) => typesFile);
  return [...new Set([...wanted, ...snapshot.files.written().filter(hasTypesFileName)])].sort();
}
