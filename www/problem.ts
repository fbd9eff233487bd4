// Errors that are meant for the user.

import type { Message } from "./types";
import { capitalised } from "./ui/format";

/** A message as one line, in the form that the command prints. */
function line({ file, line: number, cause }: Message): string {
  const place = [file, number === null ? null : `line ${number}`].filter((part) => part !== null).join(", ");
  return place ? `${place}: ${cause}` : capitalised(cause);
}

/** Bad input or settings, with the file and line where there are any. */
export class Problem extends Error {
  readonly detail: Message;

  constructor(detail: Partial<Message> & { cause: string }) {
    const whole = { file: null, line: null, flag: null, ...detail };
    super(line(whole));
    this.detail = whole;
  }

  static from(thrown: unknown): Problem {
    if (thrown instanceof Problem) return thrown;
    return new Problem({ cause: thrown instanceof Error ? thrown.message : String(thrown) });
  }
}

/** What a call rejects with when the user has given it up. It is never shown. */
export const CANCELLED = new Problem({ cause: "it was cancelled" });
