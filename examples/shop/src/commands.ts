import { createRegistry, reflect, t } from "callsight";
import { total } from "./cart.js";
import { quote } from "./shipping.js";
import { available, reserve } from "./stock.js";

export const registry = createRegistry();

// With `reflect`, arguments are converted, so they may come as text from a form or a terminal.
registry.register("cart.total", reflect(total, [t.number, t.int, t.int.default(0)]));
registry.register("stock.reserve", reflect(reserve, [t.string, t.int, t.duration]));
registry.register(
  "shipping.quote",
  reflect(quote, [t.object({ grams: t.int, speed: t.enum(["standard", "express"]) })]),
);

// A plain function gets its arguments as they are.
registry.register("stock.available", available);
