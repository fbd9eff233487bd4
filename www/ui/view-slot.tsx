// A place in the shell that the shown view fills.

import type { JSX } from "preact";
import { VIEWS } from "../views";
import type { ViewSlots } from "../views/view";
import { useShell } from "./context";

export function ViewSlot({ name }: { name: keyof ViewSlots<never> }): JSX.Element | null {
  const report = useShell().session.report.value;
  const Component = report && VIEWS[report.shown][name];
  // The engine always sends the report of the view that it names as shown.
  return Component ? <Component report={report.panel.report as never} /> : null;
}
