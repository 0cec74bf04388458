/**
 * Makes a loader that has one request under way at a time and skips those that were overtaken while they waited, so
 * that dragging a slider does not flood the service. `place` is marked busy meanwhile.
 * @template T
 * @param {Element} place
 * @param {(error: unknown) => void} fail
 * @returns {(load: () => Promise<T>, show: (value: T) => void) => Promise<void>}
 */
export function latest(place, fail) {
  let newest = 0;
  let queue = Promise.resolve();
  return (load, show) => {
    const turn = ++newest;
    place.setAttribute("aria-busy", "true");
    queue = queue.then(async () => {
      if (turn !== newest) return;
      try {
        show(await load());
      } catch (error) {
        if (turn === newest) fail(error);
      }
      if (turn === newest) place.removeAttribute("aria-busy");
    });
    return queue;
  };
}
