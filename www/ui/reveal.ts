// Selecting from a list, where the nodes may be anywhere in the picture.

import type { Runtime } from "../runtime";

/** Selects some nodes, and moves the camera only if they are not in plain view. */
export function selectAndReveal({ session, display }: Runtime, ids: string[]): void {
  const [{ scene, picture }, [first]] = [display, ids];
  if (scene) scene.reveal(ids);
  else if (first !== undefined && !picture?.screenPosition(first)) picture?.recentre(first);
  display.animate();
  session.cameraMoved();
  session.select(ids);
}
