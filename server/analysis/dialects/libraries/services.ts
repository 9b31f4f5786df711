/** A library whose services are objects with a name and a table of handlers, called as `service.handler`. */
export interface ServiceLibrary {
  readonly name: string;
  readonly packages: readonly string[];
  /** The key of a service's handlers. */
  readonly table: string;
  /** The key of a service's version, and what goes before one that is a number. */
  readonly version: { readonly key: string; readonly prefix: string };
  readonly call: string;
}

export const serviceLibraries: readonly ServiceLibrary[] = [
  {
    name: "Moleculer",
    packages: ["moleculer"],
    table: "actions",
    version: { key: "version", prefix: "v" },
    call: "call",
  },
];
