import { t, tryConvert } from "callsight";
import fc from "fast-check";
import { expect, it } from "vitest";

const characters = fc.constantFrom(..."00011599999..-+e x_");
const short = fc.oneof(
  fc.string({ unit: characters, maxLength: 16 }),
  fc.stringMatching(/^-?\d{1,14}(\.\d{0,13})?(e-?\d{1,3})?$/),
  fc.constantFrom("1e-400", "-0", "-0.0", "0x", "0b1", "-0x1f", "Infinity", "9007199254741e3", "1.0000000000001"),
);

it("reads short numeric text as it reads the same text padded past the short route", () => {
  const outcome = (text: string, type: typeof t.int) => {
    const result = tryConvert(text, type);
    return result.ok ? result.value : "refused";
  };
  fc.assert(
    fc.property(short, fc.constantFrom(t.int, t.uint8, t.number, t.duration), (text, type) => {
      expect(outcome(text, type)).toBe(outcome(text + " ".repeat(16), type));
    }),
    { seed: 20240229, numRuns: 20_000 },
  );
});
