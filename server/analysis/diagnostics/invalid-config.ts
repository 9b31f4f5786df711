import type { Problems } from "../../workspace/layout.js";
import { refusal } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { oncePerSnapshot } from "../snapshot/snapshot.js";
import { Query } from "../store/query.js";
import type { DiagnosticKind } from "./kind.js";
import { reported } from "./kind.js";

export const invalidConfig: DiagnosticKind = {
  code: "invalid-config",
  severity: "error",
  summary: "A settings file has a mistake.",
  explanation: `It underlines a mistake in a \`callsight.json\` or a tsconfig. The editor goes on with the rest of the file,
and \`callsight check\` exits 2. [Some mistakes in a tsconfig](workspaces.md#projects) are only warnings, as is a
script that is too large or cannot be opened. Its severity cannot be configured.`,
  example: {
    files: { "main.js": "export {};\n", "callsight.json": '{ "exlude": ["legacy"] }\n' },
    fix: { from: "exlude", to: "exclude" },
  },
  check: ({ snapshot, path }) =>
    (settingsProblems(snapshot).get(path) ?? []).map(({ start, end, message, harmless }) =>
      reported({ place: { file: path, start, end }, message, proof: refusal(harmless ? undefined : "declaration") }),
    ),
};

const problems = oncePerSnapshot(
  ({ files, dialectCode }) =>
    new Query<Problems>(files.store, () => {
      // To read a tsconfig takes the compiler, which a workspace without any dialect never starts.
      const ofProjects = dialectCode.length > 0 ? files.projectProblems() : [];
      return new Map([...ofProjects, ...files.configs().map(({ path, problems }) => [path, problems] as const)]);
    }),
);

/** The files that may have this diagnostic, each with its mistakes. */
export function settingsProblems(snapshot: Snapshot): Problems {
  return problems(snapshot).get();
}
