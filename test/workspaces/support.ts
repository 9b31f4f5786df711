import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import type { PublishDiagnosticsParams } from "vscode-languageserver";
import { type Status, statusNotification } from "../../server/protocol.js";
import { readText } from "../../server/workspace/read-text.js";
import { callsight } from "../cli/command-line.js";
import { Client, eventually } from "../protocol/client.js";
import { createProject } from "../support/project.js";
import type { Layout } from "./layouts.js";

export function layOut({ files, links = {} }: Pick<Layout, "files" | "links">) {
  const project = createProject(files);
  onTestFinished(project.dispose);
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(project.path(link)), { recursive: true });
    symlinkSync(project.path(target), project.path(link), "junction");
  }
  return project;
}

function label(root: string, file: string, line: number, [start, end]: number[], code: unknown, isError: boolean) {
  const text = readText(join(root, file))?.split("\n")[line]?.slice(start, end) ?? "";
  return `${file}:${line + 1} ${code}${isError ? "" : "?"} ${text}`;
}

export function foundByCheck(root: string): string[] {
  const { stdout, stderr } = callsight(root, "check", "--format", "json");
  expect(stderr).toBe("");
  const diagnostics: {
    file: string;
    line: number;
    column: number;
    endColumn: number;
    code: string;
    severity: string;
  }[] = JSON.parse(stdout).diagnostics;
  return diagnostics
    .map((it) => label(root, it.file, it.line - 1, [it.column - 1, it.endColumn - 1], it.code, it.severity === "error"))
    .sort();
}

export function startEditor(root: string) {
  const capabilities = { workspace: { workspaceFolders: true } };
  return Client.start(root, { capabilities, initializationOptions: { statusNotifications: true } });
}

/** The latest diagnostics of each document. */
export function shownBy(client: Client) {
  const published = client.messages<PublishDiagnosticsParams>("textDocument/publishDiagnostics");
  return new Map(published.map(({ uri, diagnostics }) => [uri, diagnostics]));
}

export function expectInEditor(client: Client, root: string, found: readonly string[]) {
  return eventually(() => {
    expect(client.messages<Status>(statusNotification).at(-1)?.state).toBe("ready");
    const shown = [...shownBy(client)].flatMap(([uri, diagnostics]) =>
      diagnostics.map(({ range: { start, end }, code, severity }) => {
        const file = relative(root, fileURLToPath(uri)).replaceAll("\\", "/");
        return label(root, file, start.line, [start.character, end.character], code, severity === 1);
      }),
    );
    expect(shown.sort()).toEqual(found);
  });
}
