// A session's id.

/** This avoids `randomUUID`, which a page on plain HTTP lacks. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
