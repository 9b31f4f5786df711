import type { HostNames } from "../../index/openness.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { openedByDependency } from "./dependencies.js";
import { editorCommands } from "./editor-commands.js";
import { EditorCommands } from "./host-names.js";

/** The extension host answers these itself, so the editor's list of its commands lacks them. */
const apiCommands = [
  "setContext",
  ...["Definition", "Declaration", "TypeDefinition", "Implementation", "Reference", "Hover", "CodeLens", "CodeAction"]
    .concat(["DocumentSymbol", "WorkspaceSymbol", "CompletionItem", "SignatureHelp", "DocumentRename", "Link"])
    .concat(["FormatDocument", "FormatRange", "FormatOnType", "FoldingRange", "SelectionRange", "InlayHint"])
    .map((kind) => `vscode.execute${kind}Provider`),
  "vscode.openWith",
];

let commands: HostNames | undefined;

export const vscodeCode: DialectCode = {
  hostNames() {
    commands ??= new EditorCommands([...editorCommands.split("\n").flatMap(idsOnLine), ...apiCommands]);
    return commands;
  },
  whyOpen: openedByDependency,
};

function idsOnLine(line: string): string[] {
  const [start, ...ends] = line.split(" ");
  return ends.map((end) => start + end);
}
