// Draws the numbers of a format on a line, with the chosen one in the middle.

import { element, svg } from "./dom";
import type { NumberLine } from "./messages";

const LEVEL = 44;
const CHARACTER_WIDTH = 7.5;

/** `choose` gets the value of the number that is nearest to a click. */
export function showLine(
  id: string,
  line: NumberLine | null,
  choose: (value: string) => void,
): void {
  const place = element(id);
  if (line === null) {
    place.replaceChildren("This value has no place on the line.");
    return;
  }
  const width = place.clientWidth;
  const summary = `The numbers in a stretch of width ${line.width}`;
  const drawn = svg(
    "svg",
    { width, height: 84, role: "img", "aria-label": summary },
    svg("path", { class: "axis", d: `M0 ${LEVEL}H${width}` }),
  );
  let freeFrom = 0;
  for (const tick of line.ticks) {
    const x = tick.place * width;
    const [thickness, reach] = [
      tick.dense ? line.resolution * width + 1 : 1.5,
      tick.subnormal ? 7 : 12,
    ];
    const colour = tick.subnormal ? "colour-1" : "colour-0";
    drawn.append(
      svg("rect", {
        class: `tick ${colour}`,
        x: x - 0.75,
        y: LEVEL - reach,
        width: thickness,
        height: 2 * reach,
      }),
    );
    const half = (tick.value.length * CHARACTER_WIDTH) / 2;
    if (x - half >= freeFrom && x + half <= width) {
      drawn.append(
        svg("path", { class: "axis", d: `M${x} ${LEVEL + reach}V${LEVEL + 20}` }),
        svg("text", { x, y: LEVEL + 34, "text-anchor": "middle" }, tick.value),
      );
      freeFrom = x + half + 18;
    }
  }
  drawn.append(
    svg("path", { class: "pointer", d: `M${width / 2} ${LEVEL - 14}l-6 -10h12z` }),
    svg("text", { x: width / 2, y: 14, "text-anchor": "middle" }, "stored"),
  );
  drawn.addEventListener("click", (event) => {
    const clicked = (event.clientX - drawn.getBoundingClientRect().left) / width;
    const [nearest] = [...line.ticks].sort(
      (a, b) => Math.abs(a.place - clicked) - Math.abs(b.place - clicked),
    );
    choose(nearest.value);
  });
  place.replaceChildren(drawn);
}
