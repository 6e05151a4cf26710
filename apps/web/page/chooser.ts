// The controls that choose an arithmetic. They only edit its description, which the kernel reads.

import { element } from "./dom";
import type { Answers } from "./messages";

type Control = HTMLInputElement | HTMLSelectElement;

const keyControls = () => document.querySelectorAll<Control>("#keys [name]");

/** The description with one key set, as in "binary16,round=up". */
function withKey(description: string, key: string, value: string): string {
  const others = description.split(",").filter((part) => part.split("=")[0].trim() !== key);
  return [...others, `${key}=${value}`].join(",");
}

export function startChooser(
  catalogue: Answers["catalogue"],
  choose: (description: string) => void,
): void {
  const preset = element<HTMLSelectElement>("preset");
  preset.append(...catalogue.presets.map((name) => new Option(name)));
  // On a phone, the open controls would push the results off the screen.
  element<HTMLDetailsElement>("parts").open = matchMedia("(min-width: 32rem)").matches;
  preset.oninput = () => choose(preset.value);
  element("round").append(...catalogue.roundings.map((name) => new Option(name)));
  for (const control of keyControls()) {
    control.oninput = () =>
      choose(withKey(element<Control>("a").value, control.name, control.value));
  }
}

export function showParameters({ name, keys }: Answers["parameters"]): void {
  const preset = element<HTMLSelectElement>("preset");
  preset.value = [...preset.options].some((option) => option.value === name) ? name : "";
  for (const control of keyControls()) {
    if (control !== document.activeElement) {
      control.value = keys[control.name];
    }
  }
}
