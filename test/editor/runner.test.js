import { expect, test, vi } from "vitest";
import { startWithSecondTry } from "./driver/second-try.js";
import configure from "./vitest.config.js";

test("a failed test is not retried", () => {
  expect(configure({ mode: "test" }).test.retry ?? 0).toBe(0);
});

test.each([
  [0, ["start", "ready"]],
  [1, ["start", "stop", "start", "ready"]],
  [2, ["start", "stop", "start", "no window"]],
])("a launch that fails %i times goes through %j", async (failures, expected) => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const steps = [];
  const start = async () => {
    steps.push("start");
    if (failures-- > 0) throw new Error("no window");
  };
  const end = await startWithSecondTry(start, () => steps.push("stop")).catch(({ message }) => message);
  expect([...steps, end ?? "ready"]).toEqual(expected);
});
