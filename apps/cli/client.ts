import type { Page, Problem } from '#api/common';
import { DATA_HEADER } from '#runtime/data-identity';
import { explained } from '#runtime/deadline';
import { Failure, messageOf, UsageError } from '#runtime/user-errors';
import { remark } from './print/text.js';

const PAGE_ITEMS = 5000;
const EXPLAIN_AFTER_MS = 15_000;
const MISDIRECTED = 421;

/** The server cannot be reached, or cannot reach its database. */
export class Unavailable extends Failure {}

/** The REST routes, for the command line. */
export class Client {
  constructor(
    readonly url: string,
    private readonly token?: string,
    /** Whose data the server must have. */
    private readonly identity?: string,
  ) {}

  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.token) headers.set('Authorization', `Bearer ${this.token}`);
    if (this.identity) headers.set(DATA_HEADER, this.identity);
    const response = await explained(
      fetch(this.url.replace(/\/$/, '') + path, { ...init, headers }),
      () => remark(`Still waiting for the server at ${this.url}.`),
      EXPLAIN_AFTER_MS,
    ).catch((error: Error) => {
      const cause = messageOf(error.cause ?? error);
      const fix = /certificate/.test(cause) ? ' Name a private CA in NODE_EXTRA_CA_CERTS.' : '';
      throw new Unavailable(`Cannot reach the server at ${this.url}: ${cause}.${fix}`);
    });
    if (response.ok) return this.checkedForItsEnd(response);
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const detail = problem.detail ?? `${this.url} answered ${response.status}.`;
    if (response.status > 500 || response.status === MISDIRECTED) throw new Unavailable(detail);
    throw new (response.status < 500 ? UsageError : Failure)(detail);
  }

  async get<T>(path: string, signal?: AbortSignal): Promise<T> {
    return (await this.fetch(path, { signal })).json() as Promise<T>;
  }

  async post<T>(path: string, body?: Uint8Array | string): Promise<T> {
    return (
      await this.fetch(path, { method: 'POST', body: body as BodyInit })
    ).json() as Promise<T>;
  }

  async *pages<Item>(path: string): AsyncGenerator<Item[]> {
    let next: string | null = `${path}${path.includes('?') ? '&' : '?'}limit=${PAGE_ITEMS}`;
    while (next) {
      const page: Page<Item> = await this.get(next);
      yield page.items;
      next = page.next;
    }
  }

  async all<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for await (const page of this.pages<Item>(path)) items.push(...page);
    return items;
  }

  /** However the body is read, one that breaks off is an error that says so. */
  private checkedForItsEnd(response: Response): Response {
    const reader = response.body?.getReader();
    if (!reader) return response;
    const body = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const { done, value } = await explained(
          reader.read(),
          () => remark(`Still waiting for the rest of the answer from ${this.url}.`),
          EXPLAIN_AFTER_MS,
        ).catch(() => {
          throw new Unavailable(`The answer from ${this.url} was cut off, so it is not complete.`);
        });
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => reader.cancel(reason),
    });
    return new Response(body, response);
  }
}
