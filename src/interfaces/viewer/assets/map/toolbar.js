// The bar above the views: the task, the edit tools, undo and redo.

import { jobUrl } from "../common/api.js";
import { html, svg, update } from "../common/dom.js";
import { counted } from "../common/format.js";
import { mayWrite } from "../common/session.js";
import { button } from "../common/widgets.js";
import { pageKeys } from "./keys.js";
import { colouringOf } from "./results.js";
import { TOOLS } from "./tools.js";

/** @import { Editor } from "./editor.js" */
/** @import { Tools } from "./tools.js" */
/** @import { Context, Edit } from "./types.js" */

/** Paths on a square of 16. */
const ICONS = {
  remove: "M4 15V1M4 11l4-3M10 2l5 5M15 2l-5 5",
  cut: "M1 10h4M11 6h4M10 14L6 2",
  add: "M4 15V1M4 12l4-3M12 2v6M9 5h6",
  connect: "M5 11l6-6M1.5 12.5a2 2 0 1 0 4 0a2 2 0 1 0-4 0M10.5 3.5a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  aneurysm: "M1 14h5v-3a4.5 4.5 0 1 1 4 0v3h5",
  dismiss: "M2 8a6 6 0 1 0 12 0A6 6 0 1 0 2 8M4 12l8-8",
  undo: "M6 2L2 6l4 4M2 6h8a4 4 0 0 1 0 8H7",
  redo: "M10 2l4 4-4 4M14 6H6a4 4 0 0 0 0 8h3",
};

/** @param {Context} context @param {Editor} editor @param {Tools} tools */
export function toolbar(context, editor, tools) {
  const { job, edits, review, store } = context;
  const tasks = Object.entries({ check: "Check", plan: "Plan" }).map(([task, label]) => {
    const element = button(label, () => store.set({ task, highlight: undefined }), { id: `task-${task}` });
    store.watch(["task"], (state) => (element.ariaPressed = String(state.task === task)));
    return element;
  });
  const count = review.places.length;
  if (count > 0)
    tasks[0].append(html("span", { class: "count", title: `${counted(count, "place")} to check` }, String(count)));

  const print = html("a", { class: "button quiet", target: "_blank" }, "Print map");
  store.watch(["colouring"], ({ colouring }) =>
    update(print, { href: jobUrl(job.id, "/map.svg", { colouring: colouringOf(job, colouring), caption: "true" }) }),
  );
  return html(
    "div",
    { class: "map-toolbar" },
    html("div", { class: "tasks", role: "group", "aria-label": "Task" }, ...tasks),
    ...(mayWrite() ? [toolButtons(context, tools), historyButtons(context, editor)] : []),
    html("span", { class: "spacer" }),
    edits.length > 0 &&
      html("span", { class: "badge edited" }, `Edited by a person · ${counted(edits.length, "edit")}`),
    print,
  );
}

/** @param {keyof typeof ICONS} name @param {string} label @param {string} title @param {() => unknown} click */
function iconButton(name, label, title, click) {
  const icon = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
  return html("button", { type: "button", id: `tool-${name}`, title, click }, icon, label);
}

/** @param {Context} context @param {Tools} tools */
function toolButtons({ hasVolume, store, signal }, tools) {
  const actions = /** @type {Edit["action"][]} */ (Object.keys(TOOLS)).filter(
    (tool) => hasVolume || !TOOLS[tool].needsScan,
  );
  const buttons = actions.map((tool) => {
    const { label, prompt } = TOOLS[tool];
    const element = iconButton(tool, label, prompt, () => tools.choose(store.state.tool === tool ? undefined : tool));
    store.watch(["tool", "busy"], (state) =>
      update(element, { "aria-pressed": String(state.tool === tool), disabled: Boolean(state.busy) }),
    );
    return element;
  });
  pageKeys({ escape: () => tools.choose(undefined), delete: () => tools.confirm() }, signal);
  return html("div", { class: "tools", role: "group", "aria-label": "Edit" }, ...buttons);
}

/** @param {Context} context @param {Editor} editor */
function historyButtons({ signal }, editor) {
  const undo = iconButton("undo", "Undo", "Ctrl+Z", () => editor.undo());
  const redo = iconButton("redo", "Redo", "Ctrl+Shift+Z", () => editor.redo());
  undo.disabled = !editor.canUndo;
  redo.disabled = true;
  // If the service cannot tell, a click finds out why.
  editor.undone(signal).then(
    (job) => (redo.disabled = !job),
    () => (redo.disabled = false),
  );
  pageKeys(
    { "ctrl+z": () => editor.undo(), "ctrl+shift+z": () => editor.redo(), "ctrl+y": () => editor.redo() },
    signal,
  );
  return html("div", { class: "tools", role: "group", "aria-label": "History" }, undo, redo);
}
