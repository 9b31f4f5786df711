import { expect, test } from "vitest";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { hover } from "../../server/features/hover.js";
import { references } from "../../server/features/references.js";
import { rename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const handlers = `import { MessagePattern, Payload } from "@nestjs/microservices";
const role = "shelf";
export class Books {
  /** Finds it. */
  @MessagePattern({ role, cmd: "find" }) find(@Payload("title") title: string) { return 1; }
  @MessagePattern({ role, cmd: "lend" }) lend(loan: { days: number }) {}
  @MessagePattern("count") count() {}
  @MessagePattern(7) ping() {}
}
`;

function asker() {
  const project = projectForTest({ "books.ts": handlers, "use.ts": "" });
  const start = 'import type { ClientProxy } from "@nestjs/microservices";\ndeclare const client: ClientProxy;\n';
  return (feature, args, ...more) => {
    const at = typeInto(project, "use.ts", `${start}client.send(${args});`);
    return feature(contextOf(project, false), at, ...more);
  };
}

/** Each edit as the number of characters that it replaces, and its text. */
const editsOf = ({ edit }) =>
  Object.values<{ range; newText }[]>(edit.changes)
    .flat()
    .map(({ range, newText }) => [range.end.character - range.start.character, newText]);
const fixes = (context, { file, offset }) => quickFixes(context, { file, start: offset, end: offset });
const onFind = '{ cmd: "fi‸nd", role: "shelf" }, { title: "" }';

test("completion offers patterns, the strings of object patterns, and the keys of payloads", () => {
  const ask = asker();
  const labels = (args) => ask(completion, args).items.map(({ label }) => label);
  expect(labels('"‸", {}')).toEqual(["7", "count"]);
  expect(labels('{ role: "shelf", cmd: "‸" }, {}')).toEqual(["find", "lend"]);
  expect(labels('{ role: "shelf", cmd: "find" }, { ‸ }')).toEqual(["title"]);
  expect(labels('{ role: "shelf", cmd: "lend" }, { ‸ }')).toEqual(["days"]);
});

test("hover, definition and references work from a string in an object pattern", () => {
  const ask = asker();
  expect(ask(hover, onFind).contents.value).toBe(
    "{ cmd: 'find', role: 'shelf' }(message: { title: string }): number\n\nFinds it.",
  );
  expect(JSON.stringify(ask(definition, onFind))).toContain("books.ts");
  expect(JSON.stringify(ask(definition, "‸7, {}"))).toContain("books.ts");
  expect(ask(references, onFind, true)).toHaveLength(2);
});

test("rename changes one string of a pattern, or refuses", () => {
  const ask = asker();
  expect(editsOf(ask(rename, onFind, "seek"))).toEqual([
    [4, "seek"],
    [4, "seek"],
  ]);
  expect(editsOf(ask(rename, '"co‸unt", {}', "sum"))).toEqual([
    [5, "sum"],
    [5, "sum"],
  ]);
  expect(ask(rename, onFind, "lend").refusal).toContain("already registered");
  expect(ask(rename, '{ cmd: "find", role: "sh‸elf" }, {}', "case").refusal).toContain("share its spelling");
  expect(ask(rename, "‸7, {}", "8")).toBeUndefined();
});

test("a fix mends the misspelled string", () => {
  const ask = asker();
  const offered = ask(fixes, '{ cmd: "fi‸dn", role: "shelf" }, {}');
  expect(editsOf(offered.find(({ title }) => title.startsWith("Change")))).toEqual([[4, "find"]]);
});
