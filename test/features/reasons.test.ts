import { expect, test } from "vitest";
import { groupByReason, remedies } from "../../server/features/reasons.js";
import { textOf } from "../docs/pages.js";

const grouped = (...reasons: string[]) =>
  groupByReason(reasons.map((reason) => ({ place: { file: "a.ts", start: 0, end: 0 }, reason })));

test("each reason that has a remedy is one that the troubleshooting page explains", () => {
  const page = textOf("docs/troubleshooting.md");
  expect(remedies.flatMap(({ reasons }) => reasons).filter((reason) => !page.includes(`\`${reason}\``))).toEqual([]);
});

test("each place that may register names is a group of its own, since it is the one to mend", () => {
  const at = (place: string) => `it may be registered at ${place}, where the name is computed`;
  expect(grouped(at("a.ts:1"), at("b.ts:2"), at("b.ts:2"))).toMatchObject([
    { reason: at("b.ts:2"), remedy: expect.stringContaining("Write the names out"), remarks: { length: 2 } },
    { reason: at("a.ts:1"), remarks: { length: 1 } },
  ]);
});

test.each([
  "a test may mock the registry",
  "it may be registered at package.json:9, where a-client registers names too",
])("nothing is advised where %s", (reason) => expect(grouped(reason)).toMatchObject([{ reason, remedy: undefined }]));
