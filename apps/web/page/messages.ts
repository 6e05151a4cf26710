// What the page and the kernel say to each other. kernel/views.hpp is the other side.

export interface Axis {
  label: string;
  /** On an axis of `exponents`, each coordinate is already a logarithm to base 10. */
  scale: "linear" | "logarithmic" | "exponents" | "whole";
  range: [number, number] | null;
}

export interface Series {
  label: string;
  style: "line" | "dashes" | "short-dashes" | "marked-line" | "dots" | "crosses";
  points: [number | null, number | null][];
}

export interface Plot {
  caption: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Tick {
  /** From 0 at the left end to 1 at the right. */
  place: number;
  dense: boolean;
  subnormal: boolean;
  value: string;
}

export interface NumberLine {
  ticks: Tick[];
  resolution: number;
  width: string;
}

export interface GalleryScript {
  name: string;
  kind: string;
  summary: string;
  command: string;
  text: string;
}

/** The answer to each kind of request. The kernel has escaped all text in the fields of HTML. */
export interface Answers {
  catalogue: { presets: string[]; roundings: string[]; gallery: GalleryScript[] };
  parameters: { name: string; keys: Record<string, string> };
  numbers: {
    html: string;
    limits: string;
    line: NumberLine | null;
    farthestZoom: number;
    above: string | null;
    below: string | null;
  };
  expression: { html: string; blackboard: string };
  recurrence: { html: string; plots: Plot[]; rules: string };
  script: { html: string; plots: Plot[] };
}

export type Fields = Record<string, string | string[]>;

export type FromWorker = { progress: number } | { answer: string } | { crash: string };
