// Steps through what a person should check, and offers the fix for each.

import { card } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { counted } from "../common/format.js";
import { mayWrite } from "../common/session.js";
import { button, checkbox, hint, sentence } from "../common/widgets.js";
import { describeFix } from "./edit-words.js";
import { pageKeys } from "./keys.js";
import { reviewItems, showItem } from "./review-items.js";

/** @import { Item } from "./review-items.js" */
/** @import { Context } from "./types.js" */

/** Places of these kinds suspect a disease, so "looks right" would be ambiguous. */
const SUSPICIONS = ["aneurysm", "narrowing", "occlusion"];

/** @param {Context} context @param {import("./editor.js").Editor} editor */
export function reviewCard(context, editor) {
  const { review, store, signal } = context;
  const items = reviewItems(context);
  if (items.length === 0) {
    return card("review-card", "Review", true, hint("Nothing is listed to check. That does not prove the map right."));
  }

  /** @param {number} index */
  const show = (index) =>
    store.state.busy || store.set({ ...showItem(items, index), task: "check", notice: undefined });
  /** @param {1 | -1} direction */
  const move = (direction) => {
    const { index, settled } = store.state.step ?? { index: 0, settled: true };
    const wanted = settled && direction > 0 ? index : index + direction;
    show((wanted + items.length) % items.length);
  };
  const current = () => {
    const { step, task } = store.state;
    return step && !step.settled && task === "check" ? items[step.index] : undefined;
  };
  const fix = () => {
    const edits = current()?.fix;
    if (edits?.length) editor.apply(edits);
  };
  const dismiss = () => {
    const at = current()?.position;
    // Unlike a fix, this leaves nothing to look at, so the next item follows at once.
    if (at)
      editor.apply([{ action: "dismiss", at }], (after, { step }) => showItem(reviewItems(after), step?.index ?? 0));
  };
  pageKeys({ j: () => move(1), k: () => move(-1), ...(mayWrite() && { f: fix, d: dismiss }) }, signal);

  /** @param {Item} item */
  const verdicts = ({ kind, fix: edits, isFinding }) => [
    edits.length > 0 && button(describeFix(edits), fix, { id: "review-main", class: "primary", title: "F" }),
    isFinding && button("Looks right", () => move(1), { id: "review-keep", title: "Keeps the finding (J)" }),
    button(isFinding || SUSPICIONS.includes(kind) ? "Dismiss" : "Looks right", dismiss, {
      id: "review-dismiss",
      title: "Takes it off the list (D)",
    }),
  ];
  const [counter, body] = [
    html("span", { class: "counter" }),
    html("div", { class: "review-item", "aria-live": "polite" }),
  ];
  const actions = html("div", { class: "row verdicts" });
  const next = button("Next ›", () => move(1), { id: "review-next", title: "J" });
  const rows = items.map(({ title }, index) => button(`${index + 1}. ${title}`, () => show(index), { class: "entry" }));
  store.watch(["step"], ({ step }) => {
    const item = step && !step.settled ? items[step.index] : undefined;
    // Its button is about to go.
    if (actions.contains(document.activeElement)) next.focus();
    rows.forEach((row, index) => (row.ariaPressed = String(items[index] === item)));
    fill(counter, step && item ? `${step.index + 1} of ${items.length}` : counted(items.length, "item"));
    if (item) {
      fill(body, html("strong", {}, item.title), html("p", {}, sentence(item.reason)));
      return void fill(actions, ...(mayWrite() ? verdicts(item) : []));
    }
    const [title, text, label] = !step
      ? [overview(items), "Each is shown on the scan in turn.", "Start the review"]
      : step.index < items.length
        ? ["Done", "Look at the result, then go on.", "Go on"]
        : ["Done", "That was the last on the list.", "Start again"];
    fill(body, html("strong", {}, title), html("p", {}, text));
    fill(
      actions,
      button(label, () => move(1), { id: "review-main", class: "primary", title: "J" }),
    );
  });

  return card(
    "review-card",
    "Review",
    true,
    html(
      "div",
      { class: "stepper" },
      button("‹ Previous", () => move(-1), { id: "review-previous", title: "K" }),
      counter,
      next,
    ),
    body,
    actions,
    html(
      "details",
      { id: "review-list" },
      html("summary", { class: "hint" }, "All items"),
      html("div", { class: "entries" }, ...rows),
    ),
    review.places.some(({ kind }) => kind === "left_out") &&
      checkbox("Show left-out pieces in 3D", Boolean(store.state.pieces), (on) =>
        store.set({ pieces: on ? "1" : undefined }),
      ),
  );
}

/** @param {Item[]} items */
function overview(items) {
  const findings = items.filter(({ isFinding }) => isFinding).length;
  const places = items.length - findings;
  const parts = [findings > 0 && counted(findings, "finding"), places > 0 && counted(places, "place")];
  return `${parts.filter(Boolean).join(" and ")} to check`;
}
