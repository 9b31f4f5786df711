// A description is "int", "number", "string", "boolean", or an object of descriptions. Each side turns them into its own schemas.

/** `call` builds its input anew each time, since ajv and fastest-validator convert theirs in place. */
export const cases = {
  "two integers": {
    name: "math.add",
    parameters: ["int", "int"],
    fn: (a, b) => a + b,
    call: (registry, turn) => registry.call("math.add", ids[turn & 63], ids[(turn + 1) & 63]),
    expected: (turn) => Number(ids[turn & 63]) + Number(ids[(turn + 1) & 63]),
    refused: ["1", "two"],
  },
  "nested object": {
    name: "users.save",
    parameters: [
      { id: "int", name: "string", active: "boolean", score: "number", address: { city: "string", zip: "int" } },
    ],
    fn: (user) => user,
    call: (registry, turn) => registry.call("users.save", user(ids[turn & 63], "9.5", "true", "10115")),
    expected: (turn) => user(Number(ids[turn & 63]), 9.5, true, 10115),
    refused: [user("1", "9.5", "true", "north")],
  },
};

/** From one to four digits. They go through JSON so as to be the kind of string that a request holds. */
const ids = JSON.parse(JSON.stringify(Array.from({ length: 64 }, (_, index) => String(index * index + 1))));

function user(id, score, active, zip) {
  return { id, name: "Ada", active, score, address: { city: "Berlin", zip } };
}

export function mapFields(fields, change) {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, change(field)]));
}

const samples = { int: "7", number: "0.5", string: "text", boolean: "false" };
const sampleOf = (description) => samples[description] ?? mapFields(description, sampleOf);

/** The rest of an application: 200 entries, half of which take an object with keys of its own. */
export const others = Array.from({ length: 200 }, (_, index) => {
  const kinds = Object.keys(samples);
  const scalars = Array.from({ length: 1 + (index % 3) }, (_, place) => kinds[((index >> 1) + place) % kinds.length]);
  const fields = Object.fromEntries(scalars.map((kind, place) => [`field${index}x${place}`, kind]));
  const parameters = index % 2 ? [fields] : scalars;
  return {
    name: `area${index % 10}.action${index}`,
    parameters,
    fn: [(first) => first, (_first, second) => second, (...all) => all.length][index % 3],
    input: () => parameters.map(sampleOf),
  };
});
