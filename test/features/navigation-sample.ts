import { afterAll, beforeAll } from "vitest";
import type { FilePosition } from "../../server/features/context.js";
import { createProject } from "../support/project.js";
import { contextOf, type Project, typeInto } from "./cursor.js";

const header = `import { converter, createRegistry, createTree, inject, reflect, resolve, t } from "callsight";
const r = createRegistry();
`;

/** One project for a file of tests. `open` fills main.ts, after a header that makes the registry `r`, and names.ts. */
export function useSample(files: Record<string, string> = {}) {
  let project: Project;
  beforeAll(() => {
    project = createProject({ "main.ts": header, "names.ts": "export {};", ...files });
  });
  afterAll(() => project.dispose());
  return (main: string, names = "export {};") => {
    const positions = [typeInto(project, "main.ts", header + main), typeInto(project, "names.ts", names)];
    const at = positions.find(({ offset }) => offset >= 0) ?? (positions[0] as FilePosition);
    return { project, context: contextOf(project), at, header };
  };
}
