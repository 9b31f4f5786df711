import { expect, test } from "vitest";
import { builtInDialects } from "../../server/analysis/dialects/list.js";
import { parseConfig } from "../../server/workspace/config.js";

/** Only built-in dialects need these keys, so the format leaves them out. */
const builtInKeys = ["references", "needsInstance", "service", "byName", "fileKeys", "injectedBy"];

function withoutBuiltInKeys(key: string, value) {
  if (key === "decorator") return { picks: value.picks };
  return builtInKeys.includes(key) ? undefined : value;
}

test.each(builtInDialects.map(({ dialect }) => dialect))("a callsight.json can say the data of $name", (dialect) => {
  const written = [JSON.parse(JSON.stringify(dialect, withoutBuiltInKeys))];
  const { problems, dialects } = parseConfig("/project/callsight.json", JSON.stringify({ dialects: written }));
  expect(problems).toEqual([]);
  expect(dialects).toEqual(written);
});
