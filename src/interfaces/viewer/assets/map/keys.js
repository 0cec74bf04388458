/**
 * Listens for keys anywhere on the page, except while text is typed. A key's name is in lower case, after any `ctrl+` and
 * `shift+`; Command counts as Ctrl.
 * @param {Record<string, () => unknown>} actions @param {AbortSignal} signal
 */
export function pageKeys(actions, signal) {
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const { key, ctrlKey, metaKey, shiftKey, altKey, target } = event;
    const isTyping = target instanceof Element && target.matches("input:not([type=checkbox], [type=range]), select");
    const action = actions[`${ctrlKey || metaKey ? "ctrl+" : ""}${shiftKey ? "shift+" : ""}${key?.toLowerCase()}`];
    // A key that the view in focus has used is spent, but Escape ends everything at once.
    if (!action || altKey || isTyping || (event.defaultPrevented && key !== "Escape")) return;
    event.preventDefault();
    // A key that is held down must not dismiss one place after another.
    if (!event.repeat) action();
  };
  addEventListener("keydown", press, { signal });
}
