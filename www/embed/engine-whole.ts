// The engine as a packed build has it: in one piece, which compresses best.

import url from "../wasm/parts/whole.wasm?url";

export const ENGINE_FILES = [url];
