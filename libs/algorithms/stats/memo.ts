const MAX_KNOWN = 10_000;

/** Keeps small results that are dear to compute. When it is full, it forgets them all. */
export class Memo<Value> {
  private readonly known = new Map<string, Value>();

  get(key: string, compute: () => Value): Value {
    if (!this.known.has(key)) {
      if (this.known.size >= MAX_KNOWN) this.known.clear();
      this.known.set(key, compute());
    }
    return this.known.get(key)!;
  }
}
