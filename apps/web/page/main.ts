// Ties the controls, the address and the views together.

import { addressOf, DEFAULTS, type Key, readAddress, type State } from "./address";
import { showParameters, startChooser } from "./chooser";
import { element } from "./dom";
import { Engine, loadModules, Stopped } from "./engine";
import type { Fields, GalleryScript } from "./messages";
import { type Context, scriptText, type Show, VIEWS } from "./views";

/** The fields that show one key of the state as it is. Each has that key as its id. */
const PLAIN_FIELDS: Key[] = ["a", "e", "with", "value", "zoom", "alpha", "plot", "axes"];

class Explorer {
  private state = readAddress();
  private show: Show = () => undefined;
  private latest = 0;
  private addressTimer = 0;

  constructor(
    private readonly engine: Engine,
    private readonly gallery: GalleryScript[],
  ) {}

  change(changes: Partial<State>, recomputes = true): void {
    this.state = { ...this.state, ...changes };
    this.showControls();
    // Browsers refuse to change the address as often as a slider moves.
    clearTimeout(this.addressTimer);
    const address = addressOf(this.state);
    this.addressTimer = window.setTimeout(() => history.replaceState(null, "", address), 150);
    if (recomputes) {
      void this.compute();
    }
  }

  listen(): void {
    for (const key of PLAIN_FIELDS) {
      const field = element<HTMLInputElement>(key);
      field.oninput = () => this.change({ [key]: field.value });
    }
    for (const view of Object.keys(VIEWS)) {
      element(`to-${view}`).onclick = () => this.change({ view });
    }
    const slider = element<HTMLInputElement>("gap");
    slider.oninput = () =>
      this.change({
        alpha: String(Number((2 + Number((10 ** slider.valueAsNumber).toPrecision(2))).toFixed(4))),
      });
    this.listenToScripts();
    element("stop").onclick = () => this.engine.stop();
    onhashchange = () => this.change(readAddress());
    let width = innerWidth;
    onresize = () => {
      if (width !== innerWidth) {
        width = innerWidth;
        this.show();
      }
    };
  }

  private listenToScripts(): void {
    const list = element<HTMLSelectElement>("gallery");
    list.append(
      ...this.gallery.map(({ name, summary }) => new Option(`${name}: ${summary}`, name)),
    );
    list.oninput = () => {
      // A claim comes with an arithmetic in which all its cases can be tried.
      const suggested = this.gallery[list.selectedIndex - 1].command.split(" -a ").at(-1);
      this.change({ gallery: list.value, script: "", a: suggested });
    };
    const editor = element<HTMLTextAreaElement>("script");
    editor.oninput = () => this.change({ gallery: "", script: editor.value }, false);
    editor.onkeydown = (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        void this.compute();
      }
    };
    element("run").onclick = () => void this.compute();
  }

  private get view(): string {
    return Object.keys(VIEWS).includes(this.state.view) ? this.state.view : DEFAULTS.view;
  }

  private showControls(): void {
    const { state, gallery } = this;
    const fill = (id: string, value: string) => {
      const field = element<HTMLInputElement>(id);
      if (field.value !== value) {
        field.value = value;
      }
    };
    PLAIN_FIELDS.forEach((key) => fill(key, state[key]));
    fill("script", scriptText({ state, gallery }));
    fill("gallery", state.script ? "" : state.gallery);
    if (document.activeElement !== element("gap")) {
      fill("gap", String(Math.log10(Math.abs(Number(state.alpha)) - 2)));
    }
    for (const view of Object.keys(VIEWS)) {
      element(view).hidden = view !== this.view;
      element(`to-${view}`).ariaCurrent = view === this.view ? "page" : null;
    }
    element(this.view).querySelector(".results")?.before(element("status"));
  }

  private async compute(): Promise<void> {
    const turn = ++this.latest;
    const progress = element<HTMLProgressElement>("progress");
    const results = element(this.view).querySelector(".results");
    const context: Context = {
      state: this.state,
      gallery: this.gallery,
      ask: (kind, fields) => this.engine.ask(kind, fields, (part) => (progress.value = part)),
      change: (changes) => this.change(changes),
    };
    progress.removeAttribute("value");
    document.body.ariaBusy = "true";
    const messages = { "arithmetic-error": "", error: "" };
    let place: keyof typeof messages = "arithmetic-error";
    try {
      const parameters = await context.ask("parameters", { arithmetic: context.state.a });
      if (turn !== this.latest) {
        return;
      }
      showParameters(parameters);
      place = "error";
      const show = await VIEWS[this.view](context);
      if (turn !== this.latest) {
        return;
      }
      (this.show = show)();
    } catch (error) {
      if (error instanceof Stopped) {
        messages.error = "Stopped.";
      } else {
        messages[place] = error instanceof Error ? error.message : String(error);
      }
    }
    if (turn === this.latest) {
      Object.entries(messages).forEach(([id, message]) => (element(id).textContent = message));
      results?.classList.toggle("outdated", Object.values(messages).some(Boolean));
      document.body.ariaBusy = "false";
    }
  }
}

async function start(): Promise<void> {
  const modules = await loadModules();
  const engine = new Engine(modules);
  const catalogue = await engine.ask("catalogue", {});
  const explorer = new Explorer(engine, catalogue.gallery);
  startChooser(catalogue, (a) => explorer.change({ a }));
  explorer.listen();
  explorer.change({});
  // For the tests, which put their own questions to this page's kernel.
  const second = new Engine(modules);
  Object.assign(window, {
    askKernel: (kind: "script", fields: Fields) => second.ask(kind, fields),
  });
}

start().catch((error: unknown) => {
  element("error").textContent = `This browser cannot run the explorer: ${String(error)}`;
  document.body.ariaBusy = "false";
});
