import type { DiagnosticKind } from "./kind.js";

export const ineffectiveRemoval: DiagnosticKind = {
  code: "ineffective-removal",
  severity: "warning",
  summary: "A removal is given another function than the one that was added.",
  explanation: `It underlines the listener in \`off\` or \`removeListener\`: a function that is made on the spot, one whose
wrapper was added, or one that has crossed \`contextBridge\` in a call of its own. The listener that was added stays. Keep
that function in a variable, and remove it.`,
  example: {
    files: {
      "main.js":
        'const { BrowserWindow } = require("electron");\n\nnew BrowserWindow().webContents.send("progress", 1);\n',
      "preload.js": `const { ipcRenderer } = require("electron");

exports.onProgress = (show) => {
  const listener = (event, share) => show(share);
  ipcRenderer.on("progress", listener);
  return () => ipcRenderer.off("progress", show);
};
`,
    },
    fix: { from: '"progress", show)', to: '"progress", listener)' },
  },
  check: (file) => file.dialectFaults("ineffective-removal"),
};
