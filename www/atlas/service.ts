// Asks the API of RIPE Atlas: follows its pages, waits when it says so, and says in words why it failed.

import { Problem } from "../problem";

const API = "https://atlas.ripe.net/api/v2/";
/** How often a request is made again after a 429, and after any other transient failure. */
const RETRIES = { busy: 6, failure: 2 };
const MAX_WAIT_S = 120;
/** The time that a reply has to start in, and the longest pause within one. */
const TIMEOUT_S = 60;
/** The service's own words are cut after this many characters. */
const MAX_DETAIL_LENGTH = 300;
/** No list that is asked for is near this long, so its pages must be going round. */
const MAX_PAGES = 100;

type Query = Record<string, string | number>;

export function address(path: string, query: Query = {}): string {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  return API + path + (search.size > 0 ? `?${search}` : "");
}

/** The first of a list's pages, which are as long as the service allows. */
export function listAddress(path: string, query: Query = {}): string {
  return address(path, { ...query, page_size: 500 });
}

/** A failure of the service or of the connection to it, which downloading by hand may get round. */
export class Unavailable extends Problem {
  constructor(what: string) {
    super({ cause: `RIPE Atlas ${what}` });
  }
}

/** A refusal of one address alone: what it names is private, or does not exist. */
export class Missing extends Problem {
  constructor(what: string) {
    super({ cause: `RIPE Atlas ${what}` });
  }
}

/** The body of an error reply. Its `errors` say which parameter was wrong. */
interface ErrorReply {
  error?: { detail?: unknown; errors?: { detail?: unknown }[] };
}

/** What the service says of an error, in brackets after a space; or nothing. */
function detailOf(reply: ErrorReply | null): string {
  const { detail, errors } = reply?.error ?? {};
  const details = [detail, ...(Array.isArray(errors) ? errors.map((error) => error?.detail) : [])];
  const sentences = details.flatMap((text) => (typeof text === "string" ? text.trim().replace(/\.$/, "") || [] : []));
  const text = [...new Set(sentences)].join(": ");
  return text && ` (${text.length > MAX_DETAIL_LENGTH ? `${text.slice(0, MAX_DETAIL_LENGTH)}…` : text})`;
}

/** A failure that is worth retrying. */
interface TransientFailure {
  what: string;
  retries: number;
  /** The wait that the service asks for, in seconds. */
  waitS?: number;
}

/** `Retry-After` is a number of seconds or a date. A browser hides it, unless the service exposes it. */
function askedWaitS(response: Response): number | undefined {
  const header = response.headers.get("retry-after") ?? "";
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

export class Service {
  readonly #signal: AbortSignal;
  readonly #onWait: (reason: string | null) => void;
  /** One request that is turned away holds back all the others until then. */
  #resumeAt = 0;
  #hasAnswered = false;

  /** `onWait` hears why nothing is being asked, and null when asking goes on. */
  constructor(signal: AbortSignal, onWait: (reason: string | null) => void) {
    this.#signal = signal;
    this.#onWait = onWait;
  }

  /** The JSON at an address. `subject` names it in a refusal. */
  async get(url: string, subject: string): Promise<object> {
    for (let tries = 0; ; tries++) {
      await this.#resumed();
      const outcome = await this.#ask(url, subject);
      if ("reply" in outcome) return outcome.reply;
      const { what, retries, waitS = 2 ** tries } = outcome;
      if (waitS > MAX_WAIT_S) throw new Unavailable(`${what}: try again in ${Math.ceil(waitS / 60)} minutes`);
      if (tries >= retries) throw new Unavailable(what);
      this.#resumeAt = Math.max(this.#resumeAt, performance.now() + 1000 * waitS);
      this.#onWait(`RIPE Atlas ${what}. Trying again in ${Math.ceil(waitS)} s…`);
    }
  }

  /** The items on all pages of a list. */
  async list<T>(first: string, subject: string): Promise<T[]> {
    const items: T[] = [];
    for (let url = first, pages = 0; pages < MAX_PAGES && url.startsWith(API); pages++) {
      const { results, next }: { results?: unknown; next?: unknown } = await this.get(url, subject);
      if (!Array.isArray(results)) break;
      items.push(...results);
      if (!next) return items;
      url = String(next);
    }
    throw new Unavailable(`sent ${subject} in a form that cannot be followed`);
  }

  async #resumed(): Promise<void> {
    this.#signal.throwIfAborted();
    while (performance.now() < this.#resumeAt) {
      await new Promise((resolve) => {
        setTimeout(resolve, this.#resumeAt - performance.now());
        this.#signal.addEventListener("abort", resolve);
      });
      this.#signal.throwIfAborted();
    }
    this.#onWait(null);
  }

  /** One request. `reply` is null unless the body is a whole JSON object or array. */
  async #fetch(url: string): Promise<{ response: Response | null; reply: object | null; isLate: boolean }> {
    const late = new AbortController();
    const abort = (): void => late.abort();
    this.#signal.throwIfAborted();
    this.#signal.addEventListener("abort", abort);
    let timer: ReturnType<typeof setTimeout> | undefined;
    function restartTimer(): void {
      clearTimeout(timer);
      timer = setTimeout(abort, 1000 * TIMEOUT_S);
    }
    restartTimer();
    const response = await fetch(url, { signal: late.signal, credentials: "omit" }).catch(() => null);
    restartTimer();
    const watch = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller): void {
        restartTimer();
        controller.enqueue(chunk);
      },
    });
    const body: unknown = await new Response(response?.body?.pipeThrough(watch)).json().catch(() => null);
    clearTimeout(timer);
    this.#signal.removeEventListener("abort", abort);
    this.#signal.throwIfAborted();
    return { response, reply: typeof body === "object" ? body : null, isLate: late.signal.aborted };
  }

  async #ask(url: string, subject: string): Promise<{ reply: object } | TransientFailure> {
    const { response, reply, isLate } = await this.#fetch(url);
    if (!response) {
      const what = isLate ? `did not answer within ${TIMEOUT_S} s` : "cannot be reached from this page";
      return { what, retries: this.#hasAnswered ? RETRIES.failure : 0 };
    }
    this.#hasAnswered = true;
    if (response.ok) {
      const what = isLate ? `stopped for ${TIMEOUT_S} s within a reply` : "sent a reply that is broken or cut short";
      return reply ? { reply } : { what, retries: RETRIES.failure };
    }
    const [{ status }, detail] = [response, detailOf(reply)];
    if (status === 429)
      return { what: `is getting too many requests${detail}`, retries: RETRIES.busy, waitS: askedWaitS(response) };
    if (status >= 500) return { what: `answered with error ${status}${detail}`, retries: RETRIES.failure };
    if (status === 404 || status === 410) throw new Missing(`does not have ${subject}${detail}`);
    const refusal = `refused ${subject} with error ${status}${detail}`;
    // A 403 that the API does not explain comes from something in front of it, and is not about this address.
    throw status === 403 && detail ? new Missing(refusal) : new Unavailable(refusal);
  }
}
