// The mouse habits of OHIF and 3D Slicer, and their equivalents for touch.

import { distance } from "./geometry.js";

/** @import { Flat } from "./geometry.js" */

/**
 * Places are pixels from the element's top left corner.
 * @typedef {object} SliceGestures
 * @property {(slices: number) => void} scroll
 * @property {(x: number, y: number) => void} pan
 * @property {(factor: number, place: Flat) => void} zoom
 * @property {(start: Flat) => (place: Flat, x: number, y: number) => void} drag Returns what follows the left button
 * @property {(place: Flat) => {confirm: () => void, undo: () => void} | undefined} tap Undone if a double click follows
 * @property {() => void} doubleTap
 * @property {(place: Flat | undefined) => void} hover
 */

const TAP_SLACK = { mouse: 4, touch: 10 };
const DOUBLE_TAP_MS = 350;
const ZOOM_PER_PIXEL = 0.008;
/** A mouse wheel sends about `notch` pixels at once, and a trackpad many small steps. */
const WHEEL = { notch: 110, minNotch: 50, pixelsPerSlice: 24, pauseMs: 150 };
const [LEFT, RIGHT] = [0, 2];

/** @param {HTMLElement} element @param {SliceGestures} on @param {AbortSignal} signal */
export function listen(element, on, signal) {
  /** @type {Map<number, Flat>} */
  const pressed = new Map();
  /** Set once the pointer has moved too far for a tap. @type {ReturnType<SliceGestures["drag"]> | undefined} */
  let follow;
  let [button, isSecondTap] = [LEFT, false];
  /** A tap that may yet become a double one. @type {{place: Flat, timer: number, effect: ReturnType<SliceGestures["tap"]>} | undefined} */
  let firstTap;

  /** @param {MouseEvent} event @returns {Flat} */
  const placeOf = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** @param {PointerEvent} event */
  const slack = (event) => (event.pointerType === "mouse" ? TAP_SLACK.mouse : TAP_SLACK.touch);
  /** @param {"confirm" | "undo"} verdict */
  function settleTap(verdict) {
    const tap = firstTap;
    firstTap = undefined;
    clearTimeout(tap?.timer);
    if (!signal.aborted) tap?.effect?.[verdict]();
  }
  /** @param {Flat} start @param {PointerEvent} event @returns {NonNullable<typeof follow>} */
  function startDrag(start, event) {
    if (button === RIGHT) return (_, __, y) => on.zoom(Math.exp(y * ZOOM_PER_PIXEL), start);
    return button !== LEFT || event.shiftKey ? (_, x, y) => on.pan(x, y) : on.drag(start);
  }

  element.addEventListener("pointerdown", (event) => {
    const place = placeOf(event);
    element.setPointerCapture(event.pointerId);
    button = event.button;
    follow = pressed.size > 0 ? () => {} : undefined;
    pressed.set(event.pointerId, place);
    isSecondTap = button === LEFT && firstTap !== undefined && distance(place, firstTap.place) <= 2 * slack(event);
    if (isSecondTap) clearTimeout(firstTap?.timer);
    else settleTap("confirm");
  });
  element.addEventListener("pointermove", (event) => {
    const [now, before] = [placeOf(event), pressed.get(event.pointerId)];
    on.hover(now);
    if (!before || (!follow && distance(now, before) < slack(event))) return;
    settleTap("confirm");
    pressed.set(event.pointerId, now);
    const [x, y] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return (follow ??= startDrag(before, event))(now, x, y);
    const [gap, gapBefore] = [now, before].map((place) => Math.max(1, distance(place, other)));
    on.pan(x / 2, y / 2);
    on.zoom(gap / gapBefore, [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
  });
  element.addEventListener("pointerup", (event) => {
    const place = pressed.get(event.pointerId);
    pressed.delete(event.pointerId);
    if (!place || follow || button !== LEFT) return;
    if (isSecondTap) {
      settleTap("undo");
      on.doubleTap();
    } else {
      firstTap = { place, effect: on.tap(place), timer: setTimeout(() => settleTap("confirm"), DOUBLE_TAP_MS) };
    }
  });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointerleave", () => on.hover(undefined));
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  // The middle button would start the browser's own scrolling.
  element.addEventListener("mousedown", (event) => event.button !== LEFT && event.preventDefault());

  const slicesOf = wheelCounter();
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels =
        event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : Math.sign(event.deltaY) * WHEEL.notch;
      // A pinch on a trackpad comes as small steps with Ctrl.
      const rate = Math.abs(pixels) < WHEEL.minNotch ? 0.01 : 0.0018;
      if (event.ctrlKey || event.metaKey) on.zoom(Math.exp(-pixels * rate), placeOf(event));
      else on.scroll(slicesOf(pixels, event.timeStamp));
    },
    { passive: false },
  );
}

/** One slice for each notch of a wheel, and for the start of any stroke on a trackpad. */
function wheelCounter() {
  let [rest, lastTime] = [0, -Infinity];
  return (/** @type {number} */ pixels, /** @type {number} */ time) => {
    const isWhole = Math.abs(pixels) >= WHEEL.minNotch || time - lastTime > WHEEL.pauseMs;
    lastTime = time;
    rest = isWhole ? 0 : rest + pixels / WHEEL.pixelsPerSlice;
    if (isWhole) return Math.sign(pixels) * Math.max(1, Math.round(Math.abs(pixels) / WHEEL.notch));
    const slices = Math.trunc(rest);
    rest -= slices;
    return slices;
  };
}
