import { onTestFinished } from "vitest";
import type { FeatureContext, FilePosition } from "../../server/features/context.js";
import { Locator } from "../../server/features/locator.js";
import { createProject, snapshotOf } from "../support/project.js";

export type Project = ReturnType<typeof createProject>;

/** A project that lasts as long as the current test. */
export function projectForTest(files: Record<string, string>): Project {
  const project = createProject(files);
  onTestFinished(() => project.dispose());
  return project;
}

export function contextOf(project: Project, markdown = true): FeatureContext {
  return {
    get snapshot() {
      return snapshotOf(project);
    },
    locator: new Locator(project.workspace),
    markdown,
  };
}

/** Puts unsaved text in a file, and returns the position that `‸` marks in it. */
export function typeInto(project: Project, name: string, marked: string): FilePosition {
  const file = project.path(name);
  project.workspace.setBuffer(file, marked.replace("‸", ""));
  return { file, offset: marked.indexOf("‸") };
}
