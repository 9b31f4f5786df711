import fc from "fast-check";
import { expect, test } from "vitest";
import { readDigits } from "../../shared/generate/digits.js";
import { convert, t } from "../../shared/index.js";

test("Node's reader of digits agrees with conversion wherever it gives a number", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789.-"), maxLength: 17 });
  fc.assert(
    fc.property(text, (written) => {
      const number = readDigits(written);
      if (!Number.isNaN(number)) expect(number).toBe(convert(` ${written}`, t.number));
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(readDigits("-12.5")).toBe(-12.5);
});
