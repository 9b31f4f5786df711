import { registry } from "./commands.js";

export async function preview(): Promise<void> {
  // These are right: "3" becomes a number, and "1h30m" a duration.
  registry.call("cart.total", 19.99, "3");
  registry.call("shipping.quote", { grams: "1200", speed: "express" });
  await registry.call("stock.reserve", "teapot", 3, "1h30m");
}

export async function checkOut(product: string): Promise<void> {
  // TypeScript accepts these too, but each fails at run time.
  registry.call("cart.totl", 19.99, 3);
  registry.call("cart.total", 19.99, 3, 10, "EUR");
  await registry.call("stock.reserve", product, "three", "15m");
}
