import * as ts from "typescript/ast";
import { afterAll } from "vitest";
import type { Value } from "../../server/analysis/flow/values/value.js";
import { namesIn } from "../../server/analysis/syntax/nodes.js";
import { createProject } from "../support/project.js";

/** One project for a whole file of tests. Each case puts its own text into it, as an editor would. */
export function sharedProject(files: Record<string, string>) {
  const project = createProject(files);
  afterAll(project.dispose);
  const write = (name: string, text: string) => project.workspace.setBuffer(project.path(name), text);
  return {
    ...project,
    write,
    /** The report on a file, once it has the given text. */
    reportOn(name: string, text: string) {
      write(name, text);
      return project.analysis.report(project.path(name));
    },
    /** A file's tree, once it has the given text, and the argument of the call `probe(…)` in it. */
    open(name: string, text: string) {
      write(name, text);
      return project.analysis.read(({ evaluation, files }) => {
        const tree = files.tree(project.path(name));
        const [call] = namesIn(tree, "probe").map(({ parent }) => parent);
        return { evaluation, tree, probed: call && ts.isCallExpression(call) ? call.arguments[0] : undefined };
      });
    },
  };
}

/** A constant as it is, and any other value as its kind in angle brackets. */
export function shown(value: Value) {
  return value.kind === "constant" ? value.value : `<${value.kind}>`;
}
