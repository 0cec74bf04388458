// The shell: shows the page that the address names.

import { getJson } from "./common/api.js";
import { find } from "./common/dom.js";
import { SESSION_URL, session } from "./common/session.js";
import { readAddress } from "./shell/address.js";
import { showHome } from "./shell/home.js";
import { showJob } from "./shell/job.js";
import { restoreAddress, showCaller, signInPage } from "./shell/sign-in.js";
import { offerThemes } from "./shell/theme.js";
import { failure } from "./common/widgets.js";

let current = new AbortController();

async function navigate() {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const main = find("main");
  main.replaceChildren();
  for (const part of ["#subject", "#subject-details"]) find(part).replaceChildren();
  try {
    if (!session.caller) await readSession(signal);
    if (!session.caller) return main.replaceChildren(signInPage());
    const { job, settings } = readAddress();
    await (job ? showJob(main, job, settings, signal) : showHome(main, signal));
  } catch (error) {
    if (!signal.aborted) main.replaceChildren(failure("This page cannot be shown", error));
  }
}

/** @param {AbortSignal} signal */
async function readSession(signal) {
  Object.assign(session, await getJson(SESSION_URL, signal));
  if (!session.controlled || !session.caller) return;
  showCaller(find("#caller"), session.caller.name);
  restoreAddress();
}

offerThemes(find("#theme"));
// A file dropped beside the drop zone would otherwise replace the viewer.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
addEventListener("hashchange", navigate);
navigate();
