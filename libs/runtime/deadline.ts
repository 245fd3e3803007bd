/** The two ways to wait: with a deadline, or saying what for. */

const EXPLAIN_AFTER_MS = 5000;

export class Overdue extends Error {}

/** Stops waiting after `ms`. The work itself goes on, and its later outcome is ignored. */
export async function withDeadline<T>(work: Promise<T>, ms: number, what: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Overdue(`${what} did not answer within ${ms} ms`)), ms);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** For work that may rightly take any time: calls `explain` once if it is slow. */
export function explained<T>(
  work: Promise<T>,
  explain: () => void,
  afterMs: number = EXPLAIN_AFTER_MS,
): Promise<T> {
  const timer = setTimeout(explain, afterMs);
  return work.finally(() => clearTimeout(timer));
}

/** For a stream's reads, which may each be short: calls `explain` once if they are slow together. */
export function explainedInSum(
  explain: () => void,
  afterMs: number = EXPLAIN_AFTER_MS,
): <T>(read: Promise<T>) => Promise<T> {
  let [leftMs, isExplained] = [afterMs, false];
  const explainOnce = (): void => {
    if (!isExplained) explain();
    isExplained = true;
  };
  return (read) => {
    const startedAt = performance.now();
    return explained(read, explainOnce, Math.max(0, leftMs)).finally(() => {
      leftMs -= performance.now() - startedAt;
    });
  };
}
