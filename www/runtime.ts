// The objects of one running viewer, which the API and the controls both work on.

import type { Display } from "./canvas/display";
import type { Session } from "./session/session";
import type { View } from "./types";

/** Holds the view that the address or a program has asked for, which new files keep. */
export interface Pinned {
  view: View | null;
}

export interface Runtime {
  session: Session;
  display: Display;
  pinned: Pinned;
  /** Whether the viewer is the whole document, rather than an element of a host page. */
  isOwnPage: boolean;
}
