import type { Page, Problem } from '#api/common';
import { DATA_HEADER } from '#runtime/data-identity';
import { explained, explainedInSum } from '#runtime/deadline';
import { Failure, messageOf, UsageError } from '#runtime/user-errors';
import { remark } from './print/text.js';

const PAGE_ITEMS = 5000;
const EXPLAIN_AFTER_MS = 15_000;
const NOT_FOUND = 404;
const TOO_LARGE = 413;
const MISDIRECTED = 421;
/** Whoever follows one of these turns a POST into a GET. */
const LOSSY_REDIRECTS = [301, 302, 303];
const FOLLOW_IT = 'Set PHASEGRID_URL to the address that it leads to.';

/** In the list of kinds, or in a refusal to give it. */
const ONLY_OURS = /"name":"recovery"|PHASEGRID_TOKEN/;
const FIXES: readonly [cause: RegExp, fix: string][] = [
  [/certificate/, ' Name a private CA in NODE_EXTRA_CA_CERTS.'],
  [/wrong version number/, ' It does not speak TLS, so use http:// in PHASEGRID_URL.'],
  [/Headers Timeout/, ' It took the request, and gave no answer in 300 s.'],
];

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
    const redirect = init.method === 'POST' ? 'manual' : 'follow';
    let response = await this.send(path, { redirect, ...init });
    const location =
      response.status >= 300 && response.status < 400 && response.headers.get('Location');
    if (location) {
      await response.body?.cancel();
      if (LOSSY_REDIRECTS.includes(response.status)) {
        throw new UsageError(`${response.url} redirects to ${location}. ${FOLLOW_IT}`);
      }
      response = await this.send(path, init);
    }
    if (!response.ok) throw await this.refusalIn(response);
    if (response.headers.get('Content-Type')?.startsWith('text/html')) {
      throw new UsageError(
        `${response.url} is a web page, and not Phasegrid's answer. Check PHASEGRID_URL, and that no sign-in page stands before it.`,
      );
    }
    return this.checkedForItsEnd(response);
  }

  /** Another service may have taken the address. A server that is down is left to the next request. */
  async requirePhasegrid(): Promise<void> {
    const response = await this.send('/v1/kinds', {});
    const { status, headers } = response;
    if (status >= 500 || (headers.has(DATA_HEADER) && status !== NOT_FOUND))
      return response.body?.cancel();
    // The first release lacks the header, and a proxy may hide it.
    const answer = await this.checkedForItsEnd(response).text();
    if (ONLY_OURS.test(answer)) return;
    throw new UsageError(
      `${response.url} answered ${status}, and not as Phasegrid does. Check that PHASEGRID_URL is the server's address, without /v1, and that no sign-in page stands before it.`,
    );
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

  private send(path: string, init: RequestInit): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.token) headers.set('Authorization', `Bearer ${this.token}`);
    if (this.identity) headers.set(DATA_HEADER, this.identity);
    return explained(
      fetch(this.url.replace(/\/$/, '') + path, { ...init, headers }),
      () => remark(`Still waiting for the server at ${this.url}.`),
      EXPLAIN_AFTER_MS,
    ).catch((error: Error) => {
      const cause = messageOf(error.cause ?? error);
      if (/redirect/.test(cause)) throw new UsageError(`${this.url} redirects. ${FOLLOW_IT}`);
      const fix = FIXES.find(([pattern]) => pattern.test(cause))?.[1] ?? '';
      throw new Unavailable(`Cannot reach the server at ${this.url}: ${cause.trim()}.${fix}`);
    });
  }

  private async refusalIn(response: Response): Promise<Error> {
    const { status } = response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const fix =
      status === TOO_LARGE ? " Raise its proxy's limit: in nginx, client_max_body_size." : '';
    const detail = problem.detail ?? `${this.url} answered ${status}.${fix}`;
    if (status > 500 || status === MISDIRECTED) return new Unavailable(detail);
    return new (status < 500 ? UsageError : Failure)(detail);
  }

  /** However the body is read, one that breaks off is an error that says so. */
  private checkedForItsEnd(response: Response): Response {
    const reader = response.body?.getReader();
    if (!reader) return response;
    const awaited = explainedInSum(
      () => remark(`Still waiting for the rest of the answer from ${this.url}.`),
      EXPLAIN_AFTER_MS,
    );
    const body = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const { done, value } = await awaited(reader.read()).catch(() => {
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
