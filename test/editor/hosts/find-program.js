import { existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The real path of the first of these programs that is on `PATH`. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  return found && realpathSync(found);
}
