// One message over the views: what a tool waits for, that an edit is running, or how it ended.

import { fill, html } from "../common/dom.js";
import { counted } from "../common/format.js";
import { button } from "../common/widgets.js";
import { TOOLS } from "./tools.js";

/** @import { Context } from "./types.js" */

/** Good news goes by itself after this long; a warning or a refusal stays. */
const SUCCESS_MILLISECONDS = 8000;

/** @param {Context} context @param {import("./tools.js").Tools} tools */
export function statusLine({ store }, tools) {
  const element = html("div", { class: "status-line", role: "status" });
  /** @param {string} tone @param {string[]} lines @param {HTMLElement[]} controls */
  const say = (tone, lines, ...controls) => {
    const text = html("div", { role: tone === "error" && "alert" }, ...lines.map((line) => html("p", {}, line)));
    fill(element, html("div", { class: `notice ${tone}` }, text, ...controls));
  };
  const leave = () => button("Cancel", () => tools.choose(undefined), { title: "Escape" });

  store.watch(["busy", "notice", "tool", "pending"], ({ busy, notice, tool, pending }) => {
    const { removal = [] } = store.state;
    if (busy) {
      say("prompt", [`${busy.label}…`], html("progress", { "aria-label": busy.label }), button("Cancel", busy.cancel));
    } else if (notice) {
      const close = () => store.state.notice === notice && store.set({ notice: undefined });
      say(notice.tone, notice.lines, button("Close", close, { class: "quiet" }));
      if (notice.tone === "success") setTimeout(close, SUCCESS_MILLISECONDS);
    } else if (tool === "remove" && pending) {
      const length = removal.reduce((sum, branch) => sum + branch.length, 0);
      const text = `${length.toFixed(0)} mm of vessel in ${counted(removal.length, "branch", "branches")} would go.`;
      say(
        "prompt",
        [text],
        button("Remove it", () => tools.confirm(), { class: "primary", title: "Delete" }),
        leave(),
      );
    } else if (tool) {
      say("prompt", [pending ? "Now click the second." : TOOLS[tool].prompt], leave());
    } else {
      fill(element);
    }
  });
  return element;
}
