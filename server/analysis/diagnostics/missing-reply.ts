import type { DiagnosticKind } from "./kind.js";

export const missingReply: DiagnosticKind = {
  code: "missing-reply",
  severity: "error",
  summary: "A call waits for a reply that no listener gives.",
  explanation: `It underlines the name in a \`sendSync\` none of whose listeners can set \`event.returnValue\`, so that the
page hangs. Neither a returned value nor \`event.reply\` answers it. Set \`event.returnValue\`, or use \`send\`.
In a browser extension it underlines a message whose sender reads the reply, where \`sendResponse\` is only called after
the listener has returned. Return \`true\` from the listener.`,
  example: {
    files: {
      "page.js": 'const { ipcRenderer } = require("electron");\n\nipcRenderer.sendSync("theme");\n',
      "main.js":
        'const { ipcMain } = require("electron");\n\nipcMain.on("theme", (event) => {\n  return "dark";\n});\n',
    },
    fix: { from: 'return "dark"', to: 'event.returnValue = "dark"' },
  },
  check: (file) => file.dialectFaults("missing-reply"),
};
