import { expect, test } from "vitest";
import { RunStarts } from "../../client/run-starts.js";

const charge = { uri: "file:///shop.ts", title: "charge()" };

const answered = async () => "done";

test("a second click starts nothing, even where the first run is over", async () => {
  const starts = new RunStarts();
  await starts.once(charge, answered, 0);
  expect(starts.once(charge, answered, 300)).toBeUndefined();
  expect(await starts.once(charge, answered, 600)).toBe("done");
});

test("a cancelled run can be started again at once", async () => {
  const starts = new RunStarts();
  await starts.once(charge, async () => undefined, 0);
  expect(await starts.once(charge, answered, 300)).toBe("done");
});

test("a run that is under way keeps only itself from starting", async () => {
  const starts = new RunStarts();
  const first = starts.once(charge, answered, 0);
  expect(starts.once(charge, answered, 9000)).toBeUndefined();
  expect(await starts.once({ ...charge, title: "email()" }, answered, 9000)).toBe("done");
  await first;
  expect(await starts.once(charge, answered, 9001)).toBe("done");
});
