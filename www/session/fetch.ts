// Fetches a whole response, or says why it cannot.

import { Problem } from "../problem";

/** A request that brings nothing for this long is given up. */
const STALL_MS = 20_000;

const UNREACHABLE =
  "its server cannot be reached or does not allow other sites to read it (CORS), " +
  "or the page's content security policy lacks it under connect-src";

/** It stops reading once it has more than `maxBytes`, so that the caller can refuse it quickly. */
export async function fetchBlob(url: string, init: RequestInit = {}, maxBytes = Infinity): Promise<Blob> {
  const failure = (cause: string): Problem => new Problem({ file: url, cause: `it cannot be fetched: ${cause}` });
  const request = new AbortController();
  init.signal?.addEventListener("abort", () => request.abort(), request);

  async function inTime<T>(step: Promise<T>, cause: string): Promise<T> {
    const timer = setTimeout(
      () => request.abort(failure(`its server has sent nothing for ${STALL_MS / 1000} seconds`)),
      STALL_MS,
    );
    try {
      return await step;
    } catch {
      throw request.signal.reason instanceof Problem ? request.signal.reason : failure(cause);
    } finally {
      clearTimeout(timer);
    }
  }

  try {
    const response = await inTime(fetch(url, { ...init, signal: request.signal }), UNREACHABLE);
    if (!response.ok) throw failure(`its server answered ${response.status}`);
    const reader = (response.body ?? new Blob().stream()).getReader();
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    for (let size = 0; size <= maxBytes;) {
      const { value } = await inTime(reader.read(), "the connection broke off");
      if (!value) break;
      chunks.push(value);
      size += value.length;
    }
    return new Blob(chunks);
  } finally {
    request.abort();
  }
}
