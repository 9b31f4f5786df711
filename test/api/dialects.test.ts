import { expect, test } from "vitest";
import { builtInDialects } from "../../server/analysis/dialects/list.js";
import { parseConfig } from "../../server/workspace/config.js";

test.each(builtInDialects.map(({ dialect }) => dialect))(
  "a callsight.json can say all the data of $name",
  (dialect) => {
    const { problems, dialects } = parseConfig("/project/callsight.json", JSON.stringify({ dialects: [dialect] }));
    expect(problems).toEqual([]);
    expect(dialects).toEqual([dialect]);
  },
);
