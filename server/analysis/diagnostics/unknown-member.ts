import type { DiagnosticKind } from "./kind.js";

export const unknownMember: DiagnosticKind = {
  code: "unknown-member",
  severity: "error",
  summary: "A member that is called on a bridge does not arrive there.",
  explanation: `It underlines the member. Either no preload exposes it, or the exposed object inherits it, and a bridge
copies own properties only. Expose a function under that name. A call is not reported where the code tests for the member,
or where other code assigns the same global.`,
  example: {
    files: {
      "preload.js":
        'const { contextBridge } = require("electron");\n\ncontextBridge.exposeInMainWorld("notes", { save() {} });\n',
      "page.js": "window.notes.safe();\n",
    },
    fix: { from: "safe", to: "save" },
  },
  check: (file) => file.dialectFaults("unknown-member"),
};
