import { html } from "../common/dom.js";
import { jobList } from "./job-list.js";
import { uploader } from "./uploader.js";

/** @param {HTMLElement} main @param {AbortSignal} signal */
export function showHome(main, signal) {
  main.replaceChildren(html("div", { class: "home" }, uploader(signal), jobList(signal)));
}
