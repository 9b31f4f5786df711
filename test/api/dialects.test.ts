import { expect, test } from "vitest";
import { builtInDialects } from "../../server/analysis/dialects/list.js";
import { parseConfig } from "../../server/workspace/config.js";

test.each(builtInDialects.map(({ dialect }) => dialect))("a callsight.json can say the data of $name", (dialect) => {
  // These keys do nothing without the code of Callsight's own dialects, so the format leaves them out.
  const sites = dialect.sites.map(
    ({ references: _references, needsInstance: _needsInstance, service: _service, byName: _byName, ...rule }) => rule,
  );
  const written = [{ ...dialect, sites }];
  const { problems, dialects } = parseConfig("/project/callsight.json", JSON.stringify({ dialects: written }));
  expect(problems).toEqual([]);
  expect(dialects).toEqual(written);
});
