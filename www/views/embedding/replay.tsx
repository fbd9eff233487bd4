// A Big-Bang Simulation, replayed or paused part way.

import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import type { Camera, Simulation } from "../../types";
import { useShell } from "../../ui/context";
import { Slider } from "../../ui/controls";
import { rounded } from "../../ui/format";
import { Icon } from "../../ui/icon";

const FRAME_MS = 60;
const FRAMES = 150;

/** The camera under which the whole space fills the viewport. */
export const CENTRED: Camera = { centre: [0, 0], zoom: 1, turn: 0, tilt: 0 };

/** Plays the simulation again, each frame once the one before is drawn. */
export function Replay({ simulation }: { simulation: Simulation | null }): JSX.Element {
  const { session } = useShell();
  const settings = session.state.value.embedding;
  const isPlaying = useSignal(false);
  // The camera holds still, so that the particles are seen to fly apart.
  const goTo = (moment: number, gesture: string): void => {
    const { embedding } = session.state.peek();
    const isOver = moment >= 1;
    const camera = isOver ? { camera: null } : embedding.moment === null && { camera: CENTRED };
    session.change({ embedding: { ...embedding, moment: isOver ? null : moment }, ...camera }, gesture);
  };
  useSignalEffect(() => {
    if (!isPlaying.value) return undefined;
    const timer = setInterval(() => {
      const { moment } = session.state.peek().embedding;
      if (moment === null || session.problem.peek()) isPlaying.value = false;
      else if (session.progress.peek() === null) goTo(moment + 1 / FRAMES, "replay");
    }, FRAME_MS);
    return () => clearInterval(timer);
  });
  const toggle = (): void => {
    if (!isPlaying.value && settings.moment === null) goTo(0, "replay");
    isPlaying.value = !isPlaying.value;
  };
  return (
    <Slider
      name="Time"
      hint="Shows the simulation at an earlier time: the particles burst, oscillate, and settle."
      value={settings.moment ?? 1}
      text={simulation ? `phase ${simulation.phase}, step ${rounded(simulation.steps)}` : ""}
      min={0}
      max={1}
      step={0.005}
      onInput={(moment, gesture) => {
        isPlaying.value = false;
        goTo(moment, gesture);
      }}
    >
      <div class="buttons">
        <button type="button" class="with-icon" onClick={toggle}>
          <Icon name={isPlaying.value ? "pause" : "play"} />
          {isPlaying.value ? "Pause" : "Watch the bang"}
        </button>
      </div>
    </Slider>
  );
}
