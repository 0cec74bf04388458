/**
 * Places are pixels from the element's top left corner.
 * @typedef {object} Gestures
 * @property {(x: number, y: number, sliding: boolean) => void} drag `sliding`: with Shift, another button or two fingers
 * @property {(factor: number, x: number, y: number) => void} zoom
 * @property {(x: number, y: number, reach: number) => void} tap
 * @property {(x: number, y: number, reach: number) => void} hover
 * @property {() => void} leave
 */

const TAP_SLACK = 6;

/** Turns mouse, pen and touch events into gestures. @param {HTMLElement} element @param {Gestures} on */
export function listen(element, on) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let travel = 0;
  /** @param {MouseEvent} event @returns {[number, number]} */
  const place = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** @param {PointerEvent} event */
  const reach = (event) => (event.pointerType === "touch" ? 24 : 12);

  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    travel = pressed.size > 0 || event.button !== 0 ? Infinity : 0;
    pressed.set(event.pointerId, place(event));
  });
  element.addEventListener("pointermove", (event) => {
    const [now, before] = [place(event), pressed.get(event.pointerId)];
    if (!before) return on.hover(...now, reach(event));
    const [x, y] = [now[0] - before[0], now[1] - before[1]];
    travel = Math.max(travel, Math.hypot(x, y));
    if (travel < TAP_SLACK) return;
    pressed.set(event.pointerId, now);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return on.drag(x, y, event.shiftKey || event.buttons > 1);
    const [gap, gapBefore] = [now, before].map(([a, b]) => Math.max(1, Math.hypot(a - other[0], b - other[1])));
    on.drag(x / 2, y / 2, true);
    on.zoom(gap / gapBefore, (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
  });
  element.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travel < TAP_SLACK) on.tap(...place(event), reach(event));
  });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointerleave", on.leave);
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a trackpad comes as small steps with Ctrl.
      const rate = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL ? 0.05 : event.ctrlKey ? 0.01 : 0.0018;
      on.zoom(Math.exp(-event.deltaY * rate), ...place(event));
    },
    { passive: false },
  );
}
