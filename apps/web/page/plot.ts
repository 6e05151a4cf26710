// Draws the kernel's plots as SVG, at the width that they get, so that their text keeps its size.

import { element, html, svg } from "./dom";
import type { Axis, Plot, Series } from "./messages";

const MARGIN = { left: 62, right: 16, top: 10, bottom: 44 };
const HEIGHT = 270;

const superscript = (n: number) =>
  [...String(n)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)])).join("");

/** Maps the values of one axis to pixels. */
class Scale {
  private low = Infinity;
  private high = -Infinity;

  constructor(
    private readonly axis: Axis,
    values: (number | null)[],
    private readonly from: number,
    private readonly to: number,
  ) {
    for (const value of (axis.range ?? values).map((v) => this.flat(v)).filter(Number.isFinite)) {
      [this.low, this.high] = [Math.min(this.low, value), Math.max(this.high, value)];
    }
    if (this.low > this.high) {
      [this.low, this.high] = [0, 1];
    }
    const room = axis.range ? 0 : (this.high - this.low) / 25 || Math.abs(this.low) / 10 || 1;
    [this.low, this.high] = [this.low - room, this.high + room];
  }

  /** NaN for a value that cannot be drawn. */
  pixel(value: number | null): number {
    const flat = this.flat(value);
    return Number.isFinite(flat) ? this.place(flat) : NaN;
  }

  /** At steps of 1, 2 or 5 times a power of ten. */
  ticks(most: number): { pixel: number; label: string }[] {
    const isPowers = this.axis.scale === "logarithmic" || this.axis.scale === "exponents";
    const least = Math.max((this.high - this.low) / most, this.axis.scale === "linear" ? 0 : 1);
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
    const first = Math.ceil(this.low / step);
    const values = Array.from({ length: most + 1 }, (_, i) => (first + i) * step);
    const digits = Math.ceil(Math.log10(Math.max(-this.low, this.high) / step)) + 1;
    const plain = (value: number) => {
      const short = Number(value.toPrecision(Math.min(Math.max(digits || 1, 1), 17)));
      return short !== 0 && Math.abs(Math.log10(Math.abs(short))) > 4
        ? short.toExponential()
        : String(short);
    };
    return values
      .filter((value) => value <= this.high)
      .map((value) => ({
        pixel: this.place(value),
        label: isPowers ? `10${superscript(value)}` : plain(value),
      }));
  }

  private flat(value: number | null): number {
    return this.axis.scale === "logarithmic" ? Math.log10(value ?? NaN) : (value ?? NaN);
  }

  private place(flat: number): number {
    return this.from + ((flat - this.low) / (this.high - this.low)) * (this.to - this.from);
  }
}

/** Series differ in shape or dash as well as in colour. */
function marks(style: Series["style"], index: number, pixels: [number, number][]): SVGElement {
  const isDrawn = (point?: [number, number]) =>
    point !== undefined && !Number.isNaN(point[0] + point[1]);
  const path = (kind: string, piece: (place: string, i: number) => string) =>
    svg("path", {
      class: kind,
      d: pixels
        .map((p, i) => (isDrawn(p) ? piece(`${p[0].toFixed(1)} ${p[1].toFixed(1)}`, i) : ""))
        .join(""),
    });
  const group = svg("g", { class: `series colour-${index % 5}` });
  if (style !== "dots" && style !== "crosses") {
    group.append(path(style, (place, i) => (isDrawn(pixels[i - 1]) ? "L" : "M") + place));
  }
  if (style === "dots" || style === "marked-line") {
    group.append(path("dots", (place) => `M${place}h0`));
  }
  if (style === "crosses") {
    group.append(path("crosses", (place) => `M${place}m-6 -6l12 12m0 -12l-12 12`));
  }
  return group;
}

function drawing(plot: Plot, width: number): SVGElement {
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const points = plot.series.flatMap((series) => series.points);
  const x = new Scale(
    plot.x,
    points.map((p) => p[0]),
    MARGIN.left,
    right,
  );
  const y = new Scale(
    plot.y,
    points.map((p) => p[1]),
    bottom,
    MARGIN.top,
  );
  const drawn = svg("svg", { width, height: HEIGHT, role: "img", "aria-label": plot.caption });
  for (const { pixel, label } of x.ticks(Math.max(Math.floor(width / 60), 3))) {
    drawn.append(
      svg("path", { class: "grid", d: `M${pixel} ${MARGIN.top}V${bottom}` }),
      svg("text", { x: pixel, y: bottom + 17, "text-anchor": "middle" }, label),
    );
  }
  for (const { pixel, label } of y.ticks(7)) {
    drawn.append(
      svg("path", { class: "grid", d: `M${MARGIN.left} ${pixel}H${right}` }),
      svg("text", { x: MARGIN.left - 5, y: pixel + 4, "text-anchor": "end" }, label),
    );
  }
  // An inner svg element cuts off what lies outside the axes.
  const box = {
    x: MARGIN.left,
    y: MARGIN.top,
    width: right - MARGIN.left,
    height: bottom - MARGIN.top,
  };
  const curves = plot.series.map((series, index) =>
    marks(
      series.style,
      index,
      series.points.map((p) => [x.pixel(p[0]), y.pixel(p[1])]),
    ),
  );
  drawn.append(
    svg("svg", { ...box, viewBox: Object.values(box).join(" ") }, ...curves),
    svg("path", { class: "axis", d: `M${MARGIN.left} ${MARGIN.top}V${bottom}H${right}` }),
    svg(
      "text",
      { x: (MARGIN.left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" },
      plot.x.label,
    ),
    svg(
      "text",
      { transform: `translate(13 ${bottom / 2}) rotate(-90)`, "text-anchor": "middle" },
      plot.y.label,
    ),
  );
  return drawn;
}

function legend(plot: Plot): HTMLElement {
  const entries = plot.series.map(({ style, label }, index) => {
    const sample: [number, number][] =
      style === "dots" || style === "crosses"
        ? [[14, 8]]
        : [
            [3, 8],
            [25, 8],
          ];
    return html("li", svg("svg", { width: 28, height: 16 }, marks(style, index, sample)), label);
  });
  return html("ul", ...entries);
}

export function showPlots(id: string, plots: Plot[]): void {
  const figures = plots.map((plot) =>
    html("figure", legend(plot), html("figcaption", plot.caption)),
  );
  element(id).replaceChildren(...figures);
  figures.forEach((figure, i) => figure.lastChild?.before(drawing(plots[i], figure.clientWidth)));
}
