import type { Context, int } from "callsight";

export interface Parcel {
  readonly id: int;
  readonly to: string;
  readonly due: Date;
  readonly sender: string;
}

/** An error whose message is meant for the client. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export class Parcels {
  readonly #parcels = new Map<int, Parcel>();
  #lastId = 0;

  /** Books a parcel. */
  async send(context: Context, /** @format email */ to: string, due: Date): Promise<Parcel> {
    const parcel = { id: ++this.#lastId, to, due, sender: context.user?.name ?? "unknown" };
    this.#parcels.set(parcel.id, parcel);
    return parcel;
  }

  /** Looks up a parcel. */
  find(/** @minimum 1 */ id: int): Parcel {
    const parcel = this.#parcels.get(id);
    if (!parcel) throw new Refusal(404, `There is no parcel ${id}.`);
    return parcel;
  }

  /** Forgets every parcel, and tells how many there were. */
  purge(): int {
    const { size } = this.#parcels;
    this.#parcels.clear();
    return size;
  }
}
