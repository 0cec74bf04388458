// The controls that play a run: a button, a slider and keys.

import { fill, html } from "../common/dom.js";
import { button } from "../common/widgets.js";

/**
 * Playing waits for each frame, so a slow link slows the run down and requests do not pile up.
 * @param {number} count @param {number} perSecond @param {(index: number) => Promise<void>} show
 * @param {AbortSignal} signal
 */
export function player(count, perSecond, show, signal) {
  const slider = html("input", { type: "range", min: 1, max: count, value: 1, "aria-label": "Frame" });
  const counter = html("output", { "aria-live": "off" });
  const toggle = button("Play", () => (playing ? pause() : play()), { class: "primary", disabled: count < 2 });
  const current = () => slider.valueAsNumber - 1;
  /** @type {object | undefined} */
  let playing;

  /** @param {number} index */
  function go(index) {
    slider.valueAsNumber = index + 1;
    fill(counter, `${slider.value} / ${count}`);
    return show(current());
  }

  async function play() {
    const mine = (playing = {});
    fill(toggle, "Pause");
    while (playing === mine && !signal.aborted) {
      await Promise.all([go((current() + 1) % count), new Promise((done) => setTimeout(done, 1000 / perSecond))]);
    }
  }

  function pause() {
    playing = undefined;
    fill(toggle, "Play");
  }

  function stopAt(index = current()) {
    pause();
    return go(index);
  }

  /** @type {Record<string, () => void>} */
  const keys = {
    " ": () => toggle.click(),
    ArrowLeft: () => stopAt(current() - 1),
    ArrowRight: () => stopAt(current() + 1),
    Home: () => stopAt(0),
    End: () => stopAt(count - 1),
  };
  /** @param {KeyboardEvent} event */
  function press(event) {
    const clicks = event.key === " " && event.target instanceof Element && event.target.matches("button, summary");
    if (!(event.key in keys) || clicks || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
      return;
    event.preventDefault();
    keys[event.key]();
  }
  addEventListener("keydown", press, { signal });
  slider.addEventListener("input", () => stopAt());
  return { element: html("div", { class: "transport" }, toggle, slider, counter), pause, stopAt };
}
