import { fill, html, update } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { button } from "../common/widgets.js";
import { jobForm } from "./job-form.js";
import { jobList } from "./job-list.js";
import { KINDS } from "./kinds.js";
import { uploader } from "./uploader.js";

/** @param {HTMLElement} main @param {AbortSignal} signal */
export function showHome(main, signal) {
  main.replaceChildren(html("div", { class: "home" }, mayWrite() && jobForms(signal), jobList(signal)));
}

/** @param {AbortSignal} signal */
function jobForms(signal) {
  const place = html("div");
  let shown = new AbortController();
  /** @param {string} title @param {(signal: AbortSignal) => Element} form */
  const tab = (title, form) => {
    const own = button(title, () => {
      if (own.ariaPressed === "true") return;
      shown.abort();
      shown = new AbortController();
      for (const other of tabs) update(other, { "aria-pressed": String(other === own) });
      fill(place, form(AbortSignal.any([signal, shown.signal])));
    });
    return own;
  };
  /** @type {HTMLButtonElement[]} */
  const tabs = [
    tab("Map", uploader),
    ...Object.entries(KINDS).map(([name, kind]) => tab(kind.title, (signal) => jobForm(name, kind, signal))),
  ];
  tabs[0].click();
  const kinds = html("div", { class: "row kinds", role: "group", "aria-label": "Kind of job" }, ...tabs);
  return html("div", {}, kinds, place);
}
