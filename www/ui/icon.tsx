// Line icons, and the buttons that show only one.

import type { JSX } from "preact";

const PATHS = {
  undo: "M7 4 3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "m13 4 4 4-4 4m4-4H8a4 4 0 0 0 0 8h3",
  theme: "M16.500 11.500A7 7 0 1 1 8.500 3.500a5.600 5.600 0 0 0 8 8Z",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  fit: "M3 7V3h4m6 0h4v4m0 6v4h-4m-6 0H3v-4m7-3h.01",
  top: "M3 5.500 7.500 4l5 1.500L17 4v10.500L12.500 16l-5-1.500L3 16Zm4.500-1.500v10.500m5-9V16",
  orbit:
    "M12.500 13.300C15.700 12.800 18 11.500 18 10c0-1.900-3.600-3.500-8-3.500S2 8.100 2 10c0 1.700 3 3.200 7 3.500m-2-2.500 2.500 2.500L7 16",
  table: "M3 4h14v12H3Zm0 4h14M3 12h14M8 4v12",
  play: "M6 4v12l10-6Z",
  pause: "M7 4v12m6-12v12",
  isochrones: "M10 10h.01M10 6a4 4 0 1 0 0 8 4 4 0 0 0 0-8Zm0-3.500a7.500 7.500 0 1 0 0 15 7.500 7.500 0 0 0 0-15Z",
  site: "M10 17.500c-3.500-3.700-5.500-6.500-5.500-9.300a5.500 5.500 0 0 1 11 0c0 2.800-2 5.600-5.500 9.300ZM10 6v4.500M7.750 8.250h4.500",
  help: "M7 7.500a3 3 0 1 1 4.500 2.600c-.9.5-1.500 1.100-1.500 2.200m0 3.200h.01",
  close: "m5 5 10 10M15 5 5 15",
  upload: "M10 13V3M6 7l4-4 4 4M3 13v4h14v-4",
  download: "M10 3v10M6 9l4 4 4-4M3 13v4h14v-4",
  search: "m13 13 4 4m-2.500-8.200a5.800 5.800 0 1 1-11.500 0 5.800 5.800 0 0 1 11.500 0Z",
  previous: "m12 5-5 5 5 5",
  next: "m8 5 5 5-5 5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface ButtonProps {
  icon: IconName;
  label: string;
  onClick(event: Event): void;
  disabled?: boolean;
  pressed?: boolean;
}

export function IconButton({ icon, label, onClick, disabled, pressed }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
