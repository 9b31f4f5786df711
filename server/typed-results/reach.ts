import { folderOf, joinPath } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";

/**
 * Why TypeScript will not load a generated file, with what to do, as words that follow the file's name.
 * Nothing where a project lists the file, or a script refers to it. The workspace must have been told of the file.
 */
export function whyNotLoaded(workspace: Workspace, path: string): string | undefined {
  if (workspace.isInProject(path) || isReferredTo(workspace, path)) return undefined;
  const { tsconfig } = workspace.optionsOf(path);
  return tsconfig === undefined
    ? "is in no TypeScript project, so results stay unknown. Add a tsconfig.json or a jsconfig.json that includes it and your sources"
    : `is not included by ${workspace.relative(tsconfig)}, so results stay unknown. Add it to "include" or "files" there`;
}

/** As by `/// <reference path="./callsight-env.d.ts" />` or `import type {} from "./callsight-env.js"`. */
function isReferredTo(workspace: Workspace, path: string): boolean {
  const stemOf = (file: string): string => file.replace(/\.(?:d\.ts|js)$/, "");
  return workspace
    .writtenFiles()
    .some((file) =>
      workspace.importsOf(file).some(({ specifier }) => stemOf(joinPath(folderOf(file), specifier)) === stemOf(path)),
    );
}
