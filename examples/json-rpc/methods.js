import { createRegistry, reflect, t } from "callsight";

/** An error whose code and message are meant for the client. */
export class RpcError extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** Makes the server's methods. `log` gets one line for each call that reaches one. */
export function createMethods(log) {
  const notes = [];

  async function timing({ name }, next) {
    const start = performance.now();
    try {
      return await next();
    } finally {
      log(`${name} took ${(performance.now() - start).toFixed(1)} ms`);
    }
  }

  function authorization({ name, context }, next) {
    if (name.startsWith("admin.") && !context.isAdmin) throw new RpcError(-32001, "Not allowed");
    return next();
  }

  async function addNote(note) {
    return { id: notes.push(note), ...note };
  }

  function divide(dividend, divisor) {
    if (divisor === 0) throw new RangeError("division by zero");
    return dividend / divisor;
  }

  function clearNotes() {
    notes.length = 0;
  }

  return createRegistry()
    .use(timing)
    .use(authorization)
    .register("math.divide", reflect(divide, [t.number, t.number]))
    .register("notes.add", reflect(addNote, [t.object({ text: t.string, pinned: t.boolean.default(false) })]))
    .register(
      "notes.count",
      reflect(() => notes.length, []),
    )
    .register("admin.clearNotes", reflect(clearNotes, []));
}
