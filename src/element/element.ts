/** Defines `<bridge-lab-view>`, a live picture of a problem for any web page. */

import instantiate from "virtual:view";
import type { ProblemFile } from "../problem/problem.ts";
import type { Controls } from "./view/state.ts";
import type { Points } from "./view/view.tsx";

const NAME = "bridge-lab-view";
const CONTROLS: readonly string[] = ["none", "clock", "all"] satisfies Controls[];
const PROPERTIES = ["src", "controls", "problem", "time", "playing", "points"] as const;
const HOST_STYLE = `:host { display: block; aspect-ratio: 16 / 9 } :host([hidden]) { display: none }
  :host > div { position: relative; width: 100%; height: 100%; padding: 0 }`;

class BridgeLabView extends HTMLElement {
  static readonly observedAttributes = ["src", "time", "playing", "controls", "theme"];

  readonly #view = instantiate();
  readonly #container = document.createElement("div");
  #unmount?: () => void;
  #loading?: AbortController;

  constructor() {
    super();
    const style = Object.assign(document.createElement("style"), { textContent: HOST_STYLE });
    this.attachShadow({ mode: "open" }).append(style, this.#container);
  }

  connectedCallback(): void {
    this.#unmount ??= this.#view.mount(this, this.#container);
    // A page may set a property before this script has run. The value then sits on the instance and hides the class's
    // setter, so delete it and set it again.
    for (const name of PROPERTIES.filter((each) => Object.hasOwn(this, each))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  disconnectedCallback(): void {
    this.#unmount?.();
    this.#unmount = undefined;
  }

  attributeChangedCallback(name: string, _: string | null, value: string | null): void {
    if (name === "src" && value !== null) void this.#load(value);
    if (name === "time" && value !== null) this.#view.setTime(Number(value));
    if (name === "playing")
      this.#view.setPlaying(value !== null && !matchMedia("(prefers-reduced-motion: reduce)").matches);
    if (name === "theme") this.#view.changeSettings({ theme: value === "dark" ? "dark" : "light" });
    if (name === "controls") this.#view.changeSettings({ controls: this.controls });
    if (name === "controls" && value !== null && !CONTROLS.includes(value))
      console.warn(`<${NAME}> has controls="${value}". Choose from ${CONTROLS.join(", ")}.`);
  }

  get src(): string {
    return this.getAttribute("src") ?? "";
  }

  set src(address: string) {
    this.setAttribute("src", address);
  }

  get controls(): Controls {
    const value = this.getAttribute("controls") ?? "all";
    return CONTROLS.includes(value) ? (value as Controls) : "all";
  }

  set controls(controls: Controls) {
    this.setAttribute("controls", controls);
  }

  /**
   * The problem, in the format of a problem file, including the reader's edits. It is null until a problem has loaded.
   */
  get problem(): ProblemFile | null {
    return structuredClone(this.#view.getProblem());
  }

  set problem(problem: ProblemFile | string) {
    this.#loading?.abort();
    this.#view.setProblem(structuredClone(problem));
  }

  get time(): number {
    return this.#view.getTime();
  }

  set time(time: number | string) {
    this.#view.setTime(Number(time));
  }

  get playing(): boolean {
    return this.#view.getPlaying();
  }

  set playing(playing: boolean) {
    this.#view.setPlaying(playing);
  }

  get points(): Points | null {
    return this.#view.getPoints();
  }

  set points(points: Points | null) {
    this.#view.setPoints(points);
  }

  async #load(address: string): Promise<void> {
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    try {
      const response = await fetch(address, { signal });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      this.#view.setProblem(await response.text());
      if (this.#view.getProblem()) this.dispatchEvent(new Event("load"));
    } catch (error) {
      const remedy =
        location.protocol === "file:"
          ? "Open the page from a web server, and not as a local file"
          : "Check the address";
      if (!signal.aborted)
        this.#view.showError(`${address} could not be loaded: ${(error as Error).message}. ${remedy}.`);
    }
  }
}

// Every notebook widget loads its own copy of this script, so the element may already be defined.
if (!customElements.get(NAME)) customElements.define(NAME, BridgeLabView);
