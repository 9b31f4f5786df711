import type { HostNames } from "../../index/openness.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { editorCommands } from "./editor-commands.js";
import { EditorCommands } from "./host-names.js";

let commands: HostNames | undefined;

export const vscodeCode: DialectCode = {
  hostNames() {
    commands ??= new EditorCommands(editorCommands.split("\n").flatMap(idsOnLine));
    return commands;
  },
};

function idsOnLine(line: string): string[] {
  const [start, ...ends] = line.split(" ");
  return ends.map((end) => start + end);
}
