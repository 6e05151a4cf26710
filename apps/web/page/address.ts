// The whole state of the page, which lives in its address after the #.

export const DEFAULTS = {
  view: "expression",
  a: "ibm360-short",
  e: "1 - 0.1*9",
  with: "binary16 binary32 binary64 decimal32",
  value: "0.1",
  zoom: "0",
  alpha: "2.05",
  /** A script of the gallery, which is shown unless `script` has an edited text. */
  gallery: "root-of-square",
  script: "",
  plot: "values",
  axes: "",
};

export type State = typeof DEFAULTS;
export type Key = keyof State;

/** A + is a plus sign, except from an encoder of forms, which escapes much but never a space. */
function decoded(text: string): string {
  const isFormData = /%(?!20)[0-7][0-9a-f]/i.test(text) && !text.includes("%20");
  try {
    return decodeURIComponent(isFormData ? text.replaceAll("+", " ") : text);
  } catch {
    return text; // a stray % is left for the kernel to point out
  }
}

export function readAddress(): State {
  const state = { ...DEFAULTS };
  for (const pair of location.hash.slice(1).split("&")) {
    const [key, ...value] = pair.split("=");
    if (Object.keys(DEFAULTS).includes(key)) {
      state[key as Key] = decoded(value.join("="));
    }
  }
  return state;
}

export function addressOf(state: State): string {
  const changed = Object.entries(state).filter(([key, value]) => value !== DEFAULTS[key as Key]);
  return "#" + changed.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}
