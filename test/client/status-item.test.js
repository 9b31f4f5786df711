import { expect, test, vi } from "vitest";
import { StatusItem } from "../../client/status-item.js";

const item = vi.hoisted(() => ({}));
vi.mock("vscode", () => ({
  window: { createStatusBarItem: () => item },
  StatusBarAlignment: {},
  ThemeColor: class {},
}));

function shown(entries, counts) {
  Object.assign(item, { show: () => (item.isShown = true), hide: () => (item.isShown = false) });
  const summary = { errors: 0, warnings: 0, checked: 0, unchecked: 0, caveats: [], ...counts };
  new StatusItem().show({ state: "ready", entries, summary });
  return item;
}

test("the item counts errors, warnings, and checked and unchecked calls", () => {
  expect(shown(3, { errors: 1, warnings: 2, checked: 9, unchecked: 1 })).toMatchObject({
    isShown: true,
    text: "$(symbol-method) Callsight: 3 names, 9/10 checked $(error) 1 $(warning) 2",
    tooltip: expect.stringContaining("1 error and 2 warnings. 3 names registered.\n9 calls checked, 1 unchecked."),
  });
});

test("a workspace without names or calls has the item only where there is a caveat", () => {
  expect(shown(0, {}).isShown).toBe(false);
  expect(shown(0, { caveats: ["No call was seen."] })).toMatchObject({
    isShown: true,
    text: "$(question) Callsight: 0 names, 0/0 checked",
    tooltip: expect.stringContaining("\nNo call was seen.\n"),
  });
});
