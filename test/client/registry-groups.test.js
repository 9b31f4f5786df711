import { expect, test } from "vitest";
import { callersText, groupEntries, matchesFilter } from "../../client/registry-groups.js";

const outline = (rows) => rows.map((row) => (row.children ? { [row.label]: outline(row.children) } : row.name));
const grouped = (entries) => outline(groupEntries("registry", entries));
const named = (names, direction) => names.map((name) => ({ name, direction }));

test("names are grouped by direction, and then by a prefix that several share", () => {
  const entries = [...named(["app:quit", "file:read", "file:save"], "in"), ...named(["saved"], "out")];
  expect(grouped(entries)).toEqual([{ in: ["app:quit", { "file:": ["file:read", "file:save"] }] }, { out: ["saved"] }]);
});

test("a level with one group is left out", () => {
  const entries = named(["notes.open", "notes.tag.add", "notes.tag.remove"], "in");
  expect(grouped(entries)).toEqual(["notes.open", { "notes.tag.": ["notes.tag.add", "notes.tag.remove"] }]);
  expect(grouped(named(["a.b", "a.b"]))).toEqual(["a.b", "a.b"]);
});

test("a filter keeps parts of names, or the names without callers", () => {
  const entries = [
    { name: "file:Read", callers: [{}] },
    { name: "quit", callers: [] },
  ];
  const kept = (filter) => entries.filter((entry) => matchesFilter(entry, filter)).map(({ name }) => name);
  expect(["", "rEad", "No callers", ".*"].map(kept)).toEqual([["file:Read", "quit"], ["file:Read"], ["quit"], []]);
});

test("a name that a computed call may reach is not said to have no callers", () => {
  const entries = [{ callers: [{}, {}] }, { callers: [] }, { callers: [], mayHaveUnseenCallers: true }];
  expect(entries.map(callersText)).toEqual(["2 callers", "no callers", "no known callers"]);
});
