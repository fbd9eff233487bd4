// What the view shows, and how to move about in it.

import type { JSX } from "preact";
import type { ViewDefinition } from "../../views/view";
import { IconButton } from "../icon";

interface Props {
  view: ViewDefinition<never>;
  canOrbit: boolean;
  /** Whether the wheel and a vertical swipe scroll the page that holds the viewer. */
  yieldsScroll: boolean;
  onClose(): void;
}

export function Help({ view, canOrbit, yieldsScroll, onClose }: Props): JSX.Element {
  const rows = [
    ["Move", "Drag", yieldsScroll ? "Drag sideways" : "Drag", "Arrows"],
    ["Zoom", yieldsScroll ? "Ctrl+wheel" : "Wheel", "Pinch", "+ and −"],
    ...(canOrbit ? [["Turn", "Shift+drag", "Twist", "Shift+arrows"]] : []),
    ["Read values", "Point", "Hold", "Space"],
    ["Pick", "Click", "Tap", "Enter"],
    [view.doubleClick ?? "Recentre", "Double-click", "Double-tap", "Search"],
  ];
  return (
    <section class="guide card" aria-label="Help">
      <header>
        <h2>{view.name}</h2>
        <IconButton icon="close" label="Close the help" onClick={onClose} />
      </header>
      <p>{view.summary}</p>
      <table>
        <thead>
          <tr>
            {["To", "Mouse", "Touch", "Keys"].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([action, ...inputs]) => (
            <tr key={action}>
              <th scope="row">{action}</th>
              {inputs.map((input, column) => (
                <td key={column}>{input}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">
        Keys act on the middle of the picture, once it has the focus. Esc clears the selection, and 0 resets the view.
      </p>
    </section>
  );
}
