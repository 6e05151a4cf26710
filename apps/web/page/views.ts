// The four views. Each asks the kernel about the state, and gives a function that shows the answer.

import type { State } from "./address";
import { element, showPage } from "./dom";
import type { Answers, Fields, GalleryScript } from "./messages";
import { showLine } from "./number_line";
import { showPlots } from "./plot";

export interface Context {
  state: State;
  gallery: GalleryScript[];
  ask<Kind extends keyof Answers>(kind: Kind, fields: Fields): Promise<Answers[Kind]>;
  change(changes: Partial<State>): void;
}

/** It runs again whenever the window changes its width. */
export type Show = () => void;

export function scriptText({ state, gallery }: Pick<Context, "state" | "gallery">): string {
  return state.script || (gallery.find(({ name }) => name === state.gallery)?.text ?? "");
}

async function numbers({ state, ask, change }: Context): Promise<Show> {
  const answer = await ask("numbers", {
    arithmetic: state.a,
    value: state.value,
    zoom: state.zoom,
  });
  return () => {
    showPage("neighbours", answer.html);
    showPage("limits", answer.limits);
    showLine("line", answer.line, (value) => change({ value }));
    element("line-width").textContent = answer.line ? `The line is ${answer.line.width} wide.` : "";
    Object.assign(element("zoom"), { max: answer.farthestZoom, value: state.zoom });
    for (const side of ["above", "below"] as const) {
      const value = answer[side];
      const button = element<HTMLButtonElement>(side);
      button.disabled = value === null;
      button.onclick = () => change({ value: value ?? state.value });
    }
  };
}

async function expression({ state, ask }: Context): Promise<Show> {
  const others = state.with.split(/\s+/).filter(Boolean);
  const answer = await ask("expression", { arithmetic: state.a, expression: state.e, others });
  return () => {
    showPage("values", answer.html);
    showPage("blackboard", answer.blackboard);
  };
}

async function recurrence({ state, ask }: Context): Promise<Show> {
  const answer = await ask("recurrence", { arithmetic: state.a, alpha: state.alpha });
  return () => {
    showPlots("recurrence-plots", answer.plots);
    showPage("terms", answer.html);
    showPage("rules", answer.rules);
  };
}

async function scripts(context: Context): Promise<Show> {
  const { a, plot, axes } = context.state;
  const answer = await context.ask("script", {
    arithmetic: a,
    script: scriptText(context),
    plot,
    axes,
  });
  return () => {
    showPlots("script-plots", answer.plots);
    showPage("script-output", answer.html);
  };
}

export const VIEWS: Record<string, (context: Context) => Promise<Show>> = {
  numbers,
  expression,
  recurrence,
  scripts,
};
