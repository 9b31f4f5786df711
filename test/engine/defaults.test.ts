import { convert, t } from "callsight";
import { fillDefaults } from "callsight/inspect";
import { expect, it } from "vitest";
import { describeParameter } from "../../shared/analysis.js";

const one = t.int.default(1);
const two = t.int.default(2);
const recursive = t.union([one, t.array(t.lazy(() => recursive))]);

it.each([
  ["under modifiers", one.nullable().optional(), 1],
  ["given twice", one.default(2), 2],
  ["behind a lazy type", t.lazy(() => one), 1],
  ["in a member of a union", t.union([t.string, one]), 1],
  ["in a recursive union", recursive, 1],
  ["in two members, the first of which is wrapped", t.union([one.doc("The first."), two]), 1],
  ["around an optional member", t.union([t.string.optional(), one]).default(2), 2],
  ["beside an optional member", t.union([one, t.string.optional()]), undefined],
  ["beside the literal undefined", t.union([one, t.literal(undefined)]), undefined],
  ["beside an enum with undefined", t.union([one, t.enum(["a", undefined])]), undefined],
  ["beside unknown", t.union([one, t.unknown]), undefined],
  ["of an element", t.array(one).optional(), undefined],
])("converts, fills in and shows the same value for a default %s", (_, type, expected) => {
  expect(convert(undefined, type)).toBe(expected);
  expect(fillDefaults({}, t.object({ field: type })).field).toBe(expected);
  const [, shown] = describeParameter({ name: "field", type }, 0).label.split(" = ");
  expect(shown).toBe(expected?.toString());
});
