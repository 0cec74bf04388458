// Signing in and out, where access is controlled. The service keeps the session in a cookie that no script can read.

import { request } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { SESSION_URL, session } from "../common/session.js";
import { attempt, button, field, hint, message } from "../common/widgets.js";

/** Holds the address while the browser is at the provider, which sends it back to the first page. */
const WANTED = "address-before-sign-in";

export function signInPage() {
  const { keys, provider } = session;
  const problem = html("div");
  const link = html("a", { class: "button primary", href: "/auth/login", click: keepAddress });
  const ways = html(
    "div",
    { class: "sign-in" },
    provider && fill(link, "Sign in with your hospital account"),
    provider && keys && hint("or"),
    keys && keyForm(problem, !provider),
    !provider && !keys && hint("The viewer has no way to sign in. Ask for [oidc.viewer] or a key to be configured."),
    problem,
  );
  return message("Sign in to see the scans", ways);
}

/** @param {Element} problem @param {boolean} isOnlyWay */
function keyForm(problem, isOnlyWay) {
  const input = html("input", { type: "password", autocomplete: "off", required: true, autofocus: isOnlyWay });
  async function signIn() {
    const key = input.value.trim();
    input.value = "";
    // A header cannot carry others, and `fetch` would not say why it failed.
    if (!/^[ -~]+$/.test(key)) throw new Error("this is not an API key; copy it again");
    await request(SESSION_URL, { method: "POST", headers: { Authorization: `Bearer ${key}` } });
    const { caller } = await (await request(SESSION_URL)).json();
    if (!caller) throw new Error("the key is right, but the browser dropped the session; allow this site's cookies");
    location.reload();
  }
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    attempt(problem, signIn);
  };
  const send = html("button", { class: isOnlyWay && "primary" }, "Sign in with the key");
  return html("form", { submit }, field("API key", input), send);
}

/** Shows who is signed in, and the way out. @param {HTMLElement} place @param {string} caller */
export function showCaller(place, caller) {
  const signOut = () =>
    request(SESSION_URL, { method: "DELETE" }).then(
      () => location.replace("/"),
      (error) => alert(`You are still signed in: ${error.message}`),
    );
  const name = html("span", { title: caller }, caller.replace(/^(key|user):/, ""));
  fill(place, name, button("Sign out", signOut, { class: "quiet" }));
}

function keepAddress() {
  try {
    sessionStorage.setItem(WANTED, location.hash);
  } catch {
    // With storage blocked, signing in leads to the first page.
  }
}

/** Goes back to the address at which signing in began. */
export function restoreAddress() {
  try {
    const wanted = sessionStorage.getItem(WANTED);
    sessionStorage.removeItem(WANTED);
    if (wanted && !location.hash) history.replaceState(null, "", wanted);
  } catch {
    // As above.
  }
}
