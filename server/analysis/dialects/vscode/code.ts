import { HostNames } from "../../index/host-names.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { editorCommands } from "./editor-commands.js";

let commands: HostNames | undefined;

export const vscodeCode: DialectCode = {
  hostNames() {
    commands ??= new HostNames(editorCommands.split("\n").flatMap(idsOnLine));
    return commands;
  },
};

function idsOnLine(line: string): string[] {
  const [start, ...ends] = line.split(" ");
  return ends.map((end) => start + end);
}
