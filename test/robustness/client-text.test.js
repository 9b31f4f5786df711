import { expect, test, vi } from "vitest";
import { askForArguments } from "../../client/ask-arguments.js";
import { plainTextMiddleware } from "../../client/plain-text-middleware.js";
import { RegistryTree } from "../../client/registry-tree.js";
import { renameMiddleware } from "../../client/rename-middleware.js";
import { pickAndRun } from "../../client/run-picker.js";
import { RunResults } from "../../client/run-results.js";
import { awkward } from "./awkward-text.js";

const window = vi.hoisted(() => ({}));
vi.mock("vscode", () => {
  class Plain {}
  class TreeItem {
    constructor(label) {
      this.label = label;
    }
  }
  const constants = { ProgressLocation: {}, InputBoxValidationSeverity: {}, Uri: { parse: String } };
  const workspace = { isTrusted: true };
  return {
    window,
    workspace,
    TreeItemCollapsibleState: {},
    TreeItem,
    ThemeIcon: Plain,
    Location: Plain,
    Range: Plain,
    Position: Plain,
    WorkspaceEdit: Plain,
    ...constants,
  };
});

vi.mock("vscode-languageclient/node", () => ({}));
// These two draw in an editor, where text is never markup.
vi.mock("../../client/result-marks.js", () => ({
  ResultMarks: class {
    show() {}
  },
}));
vi.mock("../../client/result-documents.js", () => ({
  ResultDocuments: class {
    open() {}
  },
}));

const position = { line: 0, character: 0 };
const location = { uri: "file:///a.ts", range: { start: position, end: position } };
const entry = { name: awkward, signature: `${awkward}(a: ${awkward})`, documentation: awkward, location, run: {} };

function expectInert(text, markup = /\]\(|\$\(/) {
  expect(text).not.toMatch(markup);
  expect(text.replaceAll("\u200b", "")).toContain(awkward);
}

test.each([
  ["a value", { ok: true, value: awkward }],
  ["a failure", { ok: false, error: awkward }],
  ["an error in the background", { ok: true, value: "1", backgroundErrors: [{ error: awkward }] }],
])("the notification of %s holds no link or icon", async (_, answer) => {
  const shown = [];
  const show = async (text) => shown.push(text);
  Object.assign(window, { showInformationMessage: show, showWarningMessage: show, showErrorMessage: show });
  const run = { name: awkward, title: awkward, location };
  await new RunResults({ info() {}, error() {} }).show(run, { ...answer, output: "", milliseconds: 1 });
  expect(shown).toHaveLength(1);
  expectInert(shown[0]);
});

test("nor does a question, or the reason why its answer is refused", async () => {
  const ignore = () => {};
  const box = { onDidChangeValue: ignore, onDidAccept: ignore, onDidTriggerButton: ignore, onDidHide: ignore };
  window.createInputBox = () => Object.assign(box, { show: ignore });
  const first = { title: "", next: { label: "a", documentation: awkward } };
  void askForArguments("Run", "f", first, async () => ({ error: awkward }), { get: () => "1" });
  await vi.waitUntil(() => box.validationMessage);
  expectInert(box.prompt);
  expectInert(box.validationMessage.message);
});

test("nor does a refused rename", async () => {
  const client = {
    code2ProtocolConverter: { asTextDocumentPositionParams() {} },
    protocol2CodeConverter: { asRange() {} },
    sendRequest: async () => location,
  };
  const middleware = renameMiddleware(() => client);
  window.showWarningMessage = vi.fn();
  await middleware.prepareRename();
  await middleware.provideRenameEdits({}, {}, "", {}, () => Promise.reject(new Error(awkward)));
  expectInert(window.showWarningMessage.mock.calls[0][0]);
});

test("lenses, symbols and the list of functions draw no icon", async () => {
  const [lens] = await plainTextMiddleware.provideCodeLenses({}, {}, () => [{ command: { title: awkward } }]);
  const [symbol] = await plainTextMiddleware.provideWorkspaceSymbols("", {}, () => [{ name: awkward }]);
  window.showQuickPick = vi.fn();
  await pickAndRun({ request: async () => [entry] });
  const [{ label, description, detail }] = window.showQuickPick.mock.calls[0][0];
  for (const text of [lens.command.title, symbol.name, label, description, detail]) expectInert(text, /\$\(/);
});

test("a row of the tree is made of strings, which VS Code shows as they are", () => {
  expect(RegistryTree.prototype.getTreeItem(entry)).toMatchObject({
    label: awkward,
    description: `(a: ${awkward})`,
    tooltip: `${entry.signature}\n\n${awkward}`,
  });
});
