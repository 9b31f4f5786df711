import { expect, test } from "vitest";
import { completion } from "../../server/features/completion/completion.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const server = `Meteor.methods({
  book(seat, side) {
    check(seat, { row: Match.Integer, note: Match.Optional(String) });
    check(side, Match.Optional(Match.OneOf("left", "right")));
  },
});
Meteor.publish("shows", function () {});
`;

function cursorIn(marked: string) {
  const project = projectForTest({ "server.js": server, "page.js": "" });
  const at = typeInto(project, "page.js", marked);
  return [contextOf(project, false), at] as const;
}

const labels = (marked: string) => completion(...cursorIn(marked))?.items.map(({ label }) => label);

test("hover shows the patterns of a method's checks", () => {
  expect(hover(...cursorIn('Meteor.call("bo‸ok");'))?.contents).toMatchObject({
    value: expect.stringContaining('book(seat: { row: int32; note?: string }, side?: "left" | "right")'),
  });
});

test("completion offers the keys and the strings of a pattern", () => {
  expect(labels('Meteor.call("book", { ‸ });')).toEqual(["row", "note"]);
  expect(labels('Meteor.call("book", { row: 1 }, "‸");')).toEqual(["left", "right"]);
});

test("a subscription is offered publications and no methods", () => {
  expect(labels('Meteor.subscribe("‸");')).toEqual(["shows"]);
});

test("the fix for an unknown subscription publishes it", () => {
  const [context, { file, offset }] = cursorIn('Meteor.subscribe("‸tickets");');
  const fixes = quickFixes(context, { file, start: offset, end: offset });
  expect(JSON.stringify(fixes.find(({ title }) => title.startsWith("Register"))?.edit)).toContain("Meteor.publish(");
});
