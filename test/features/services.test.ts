import { expect, test } from "vitest";
import { completion } from "../../server/features/completion/completion.js";
import { definition } from "../../server/features/definition.js";
import { hover } from "../../server/features/hover.js";
import { rename } from "../../server/features/rename/rename.js";
import { callsight } from "../cli/command-line.js";
import { consumer, expectToCompile, generate } from "../typed-results/support.js";
import { contextOf, typeInto } from "./cursor.js";

const parcels = `import type { int } from "callsight";
export interface Mail { send(to: string): Promise<boolean> }
export class Parcels {
  #grams = 5;
  /** Looks up a parcel. */
  find(id: int) { return { id, grams: this.#grams }; }
  purge() {}
  private audit() {}
}`;
const main = `import { createRegistry } from "callsight";
import { type Mail, Parcels } from "./parcels.js";
const mail = Object.create({ send: async () => true }) as Mail;
export const registry = createRegistry()
  .registerAll("parcel", new Parcels(), { meta: { role: "clerk" }, methods: { purge: false } })
  .registerAll("mail", mail);
`;

function open(line: string) {
  const project = consumer({ "src/parcels.ts": parcels, "src/main.ts": main });
  return { project, context: contextOf(project, false), at: typeInto(project, "src/main.ts", main + line) };
}

test("a method's name leads to the method, also after that has moved", () => {
  const { project, context, at } = open('registry.call("parcel.f‸ind", 1);');
  const target = (line: number) => [
    { targetUri: expect.stringContaining("parcels.ts"), targetRange: { start: { line } } },
  ];
  expect(definition(context, at)).toMatchObject(target(5));
  expect(JSON.stringify(hover(context, at))).toMatch(/parcel\.find\(id: int\).*Looks up a parcel\./);
  typeInto(project, "src/parcels.ts", `\n\n${parcels}`);
  expect(definition(contextOf(project), at)).toMatchObject(target(7));
});

test.each([
  ['registry.call("parcel.‸");', ["mail.send", "parcel.find"]],
  ['registry.callJson("parcel.find", { ‸ });', ["id"]],
  [
    'registry.register("f", reflect((id: int, { force }: { force: boolean }) => 0)).tryCallJson("f", { id: 1, ‸ });',
    ["options"],
  ],
  [
    'registry.register("f", reflect((id: int, how: { by: "air" | "sea" }) => 0)).callJson("f", { how: { by: "‸" } });',
    ["air", "sea"],
  ],
  ['registry.register("f", reflect((query: { limit: int }) => 0)).callJson("f", { ‸ });', ["limit"]],
  ['registry.register("f", (id: int) => 0).callJson("f", { ‸ });', []],
])("%s is completed", (line, labels) => {
  const { context, at } = open(`import { type int, reflect } from "callsight"; ${line}`);
  expect((completion(context, at)?.items ?? []).map(({ label }) => label).sort()).toEqual(labels);
});

test("a method that is added is known at once", () => {
  const { project, at } = open('registry.call("parcel.ship");');
  expect(project.analysis.report(at.file).diagnostics).toMatchObject([{ code: "unknown-name" }]);
  typeInto(project, "src/parcels.ts", parcels.replace("purge()", "ship() {} purge()"));
  expect(project.analysis.report(at.file).diagnostics).toEqual([]);
});

test("a rename refuses, and points to the method", () => {
  const { context, at } = open('registry.call("parcel.f‸ind", 1);');
  expect(rename(context, at, "parcel.get")).toEqual({
    refusal: `Cannot rename "parcel.find": it comes from the name of a service's method (src/parcels.ts:6).`,
  });
});

test("a method runs on its object, and converts by its signature", () => {
  const { project } = open("");
  const { status, stdout } = callsight(project.root, "run", "--json", "parcel.find", "7");
  expect([status, JSON.parse(stdout)]).toEqual([0, { id: 7, grams: 5 }]);
});

test("a method's result has its type", () => {
  const calls = `is<number>()(registry.call("parcel.find", 1).grams);
is<Promise<boolean>>()(registry.call("mail.send", "kim"));`;
  const project = consumer({ "src/parcels.ts": parcels, "src/main.ts": main + calls });
  expect(generate(project)).not.toMatch(/audit|purge/);
  expectToCompile(project);
});
