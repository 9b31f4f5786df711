import { expect, test, vi } from "vitest";
import { askForArguments } from "../../client/ask-arguments.js";
import { plainTextMiddleware } from "../../client/plain-text-middleware.js";
import { RegistryTree } from "../../client/registry-tree.js";
import { presentRun } from "../../client/run.js";
import { pickAndRun } from "../../client/run-picker.js";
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
  return { window, TreeItem, ThemeIcon: Plain, Location: Plain, Range: Plain, Position: Plain, ...constants };
});

const position = { line: 0, character: 0 };
const location = { uri: "file:///a.ts", range: { start: position, end: position } };
const entry = { name: awkward, signature: `${awkward}(a: ${awkward})`, documentation: awkward, location, run: {} };

function expectInert(text, markup = /\]\(|\$\(/) {
  expect(text).not.toMatch(markup);
  expect(text.replaceAll("\u200b", "")).toContain(awkward);
}

test.each([true, false])("a run's notifications hold no link or icon, where ok is %s", async (ok) => {
  const shown = [];
  window.withProgress = ({ title }, work) => shown.push(title) && work({}, {});
  window.showInformationMessage = window.showErrorMessage = async (text) => shown.push(text);
  const answer = { ok, value: awkward, error: awkward, output: "", milliseconds: 1 };
  await presentRun(awkward, { info() {}, error() {} }, async () => answer);
  expect(shown).toHaveLength(2);
  for (const text of shown) expectInert(text);
});

test("nor does a question, or the reason why its answer is refused", async () => {
  const ignore = () => {};
  const box = { onDidChangeValue: ignore, onDidAccept: ignore, onDidTriggerButton: ignore, onDidHide: ignore };
  window.createInputBox = () => Object.assign(box, { show: ignore });
  const first = { title: "", next: { label: "a", documentation: awkward } };
  void askForArguments("f", first, async () => ({ error: awkward }), { get: () => "1" });
  await vi.waitUntil(() => box.validationMessage);
  expectInert(box.prompt);
  expectInert(box.validationMessage.message);
});

test("nor does a refused rename", async () => {
  const refusal = plainTextMiddleware.provideRenameEdits({}, {}, "", {}, () => Promise.reject(new Error(awkward)));
  expectInert((await refusal.catch((error) => error)).message);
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
