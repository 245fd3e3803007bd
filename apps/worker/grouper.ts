import { setTimeout } from 'node:timers/promises';

export interface Grouping<Item, Result> {
  /** How many groups may run at once. */
  readonly lanes: number;
  /** The least time from the start of one group to the start of the next. */
  readonly spacingMs?: number;
  /** Whether an item may join a waiting group; by default it may. */
  fits?(item: Item, group: readonly Item[]): boolean;
  /** Gives a result for each item, in order. */
  run(items: readonly Item[]): Promise<readonly Result[]>;
}

interface Group<Item, Result> {
  readonly items: Item[];
  readonly callers: { resolve(result: Result): void; reject(error: unknown): void }[];
}

/** Handles an item at once where it can, and otherwise together with the others that had to wait. */
export class Grouper<Item, Result> {
  private readonly waiting: Group<Item, Result>[] = [];
  private running = 0;
  private resting = false;

  constructor(private readonly grouping: Grouping<Item, Result>) {}

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      let group = this.waiting.find(({ items }) => this.grouping.fits?.(item, items) ?? true);
      if (!group) this.waiting.push((group = { items: [], callers: [] }));
      group.items.push(item);
      group.callers.push({ resolve, reject });
      this.startNext();
    });
  }

  private startNext(): void {
    const { lanes, spacingMs } = this.grouping;
    if (this.resting || this.running === lanes || this.waiting.length === 0) return;
    void this.run(this.waiting.shift()!);
    if (spacingMs) void this.rest(spacingMs);
  }

  private async run({ items, callers }: Group<Item, Result>): Promise<void> {
    this.running++;
    try {
      const results = await this.grouping.run(items);
      callers.forEach(({ resolve }, index) => resolve(results[index]));
    } catch (error) {
      for (const { reject } of callers) reject(error);
    }
    this.running--;
    this.startNext();
  }

  private async rest(ms: number): Promise<void> {
    this.resting = true;
    await setTimeout(ms);
    this.resting = false;
    this.startNext();
  }
}
