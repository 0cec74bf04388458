// The shell: shows the page that the address names.

import { find } from "./common/dom.js";
import { readAddress } from "./shell/address.js";
import { showHome } from "./shell/home.js";
import { showJob } from "./shell/job.js";
import { offerThemes } from "./shell/theme.js";
import { failure } from "./common/widgets.js";

let current = new AbortController();

async function navigate() {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const { job, settings } = readAddress();
  const main = find("main");
  main.replaceChildren();
  find("#subject").replaceChildren();
  try {
    await (job ? showJob(main, job, settings, signal) : showHome(main, signal));
  } catch (error) {
    if (!signal.aborted) main.replaceChildren(failure("This page cannot be shown", error));
  }
}

offerThemes(find("#theme"));
// A file dropped beside the drop zone would otherwise replace the viewer.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
addEventListener("hashchange", navigate);
navigate();
