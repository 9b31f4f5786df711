import { createRegistry, type Meta, type Middleware } from "callsight";
import { Parcels, Refusal } from "./parcels.js";

export interface User {
  readonly name: string;
  readonly roles: readonly string[];
}

declare module "callsight" {
  interface Context {
    readonly user?: User;
  }
  interface Meta {
    readonly role?: "clerk" | "admin";
  }
}

/** A function without a role is closed to everyone, so that forgetting one opens nothing. */
export function mayCall(user: User | undefined, meta: Meta | undefined): boolean {
  return user?.roles.some((role) => role === meta?.role) ?? false;
}

const authorization: Middleware = ({ name, context, meta }, next) => {
  if (!mayCall(context.user, meta)) throw new Refusal(403, `You may not call ${name}.`);
  return next();
};

export const api = createRegistry({ mode: "json" })
  .use(authorization)
  .registerAll("parcel", new Parcels(), {
    meta: { role: "clerk" },
    methods: { purge: { meta: { role: "admin" } } },
    reflect: true,
  });

/** Makes a call for a user, and gives an HTTP status with a body that the client may see. */
export async function answer(user: User, name: string, json: unknown): Promise<{ status: number; body: unknown }> {
  const result = await api.withContext({ user }).tryCallJson(name, json);
  if (result.ok) return { status: 200, body: result.value ?? null };
  if (result.badCall) return { status: result.error.code === "unknown-name" ? 404 : 400, body: result.error };
  if (result.error instanceof Refusal) return { status: result.error.status, body: { message: result.error.message } };
  // An unexpected error may hold details of the server, so only the log gets it.
  console.error(result.error);
  return { status: 500, body: { message: "Internal error" } };
}
