import { expect, test } from "vitest";
import { RunStarts } from "../../client/run-starts.js";

const charge = { uri: "file:///shop.ts", title: "charge()" };

test("a second click starts nothing, even where the first run is over", () => {
  const starts = new RunStarts();
  starts.claim(charge, 0)();
  expect(starts.claim(charge, 300)).toBeUndefined();
  expect(starts.claim(charge, 600)).toBeDefined();
});

test("a run that is under way keeps only itself from starting", () => {
  const starts = new RunStarts();
  const release = starts.claim(charge, 0);
  expect(starts.claim(charge, 9000)).toBeUndefined();
  expect(starts.claim({ ...charge, title: "email()" }, 9000)).toBeDefined();
  release();
  expect(starts.claim(charge, 9001)).toBeDefined();
});
