// What a person and a program get when signing in with the provider fails.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startBrowser, startConfiguredService } from "./harness.js";
import { startProvider } from "./provider.js";

let browser, provider, service;

before(async () => {
  [browser, provider] = await Promise.all([startBrowser(), startProvider()]);
  service = await startConfiguredService(provider.config("http://127.0.0.1"));
});
after(() => Promise.all([browser?.close(), provider?.stop(), service?.stop()]));

const callback = (answer) => `${service.origin}/auth/callback?${new URLSearchParams(answer)}`;

/** A page that waits at the provider, and the state of its attempt. */
async function atProvider() {
  const page = await browser.newPage();
  await page.goto(`${service.origin}/auth/login`);
  return { page, state: new URL(page.url()).searchParams.get("state") };
}

test("a refusal is a page that quotes the provider as text, and leads to another attempt", async () => {
  const { page, state } = await atProvider();
  const words = "<img src=x> &amp; <b>no</b>";
  const response = await page.goto(callback({ state, error: "access_denied", error_description: words }));
  assert.equal(response.status(), 401);
  assert.equal(await page.textContent("h1"), "Signing in failed");
  const expected = `The provider did not sign you in, and said "access_denied: ${words}"`;
  assert.equal(await page.getByRole("alert").textContent(), expected);
  await page.getByRole("link", { name: "Try again" }).click();
  await page.getByRole("button", { name: "Continue" }).waitFor();
  assert.notEqual(new URL(page.url()).searchParams.get("state"), state);
});

test("an answer to another attempt is not quoted", async () => {
  const { page } = await atProvider();
  await page.goto(callback({ state: "other", error: "telephone us" }));
  assert.match(await page.getByRole("alert").textContent(), /another attempt/);
  assert.doesNotMatch(await page.textContent("main"), /telephone/);
});

test("a program gets the problem document, with the status of the page", async () => {
  const ask = (Accept, address = callback({ error: "access_denied" })) => fetch(address, { headers: { Accept } });
  const [page, problem, api] = [
    await ask("text/html"),
    await ask("*/*"),
    await ask("text/html", `${service.origin}/v1/jobs`),
  ];
  assert.deepEqual([page.status, problem.status], [401, 401]);
  assert.match(await page.text(), /took too long/);
  assert.equal((await problem.json()).code, "invalid_credentials");
  assert.equal(api.headers.get("Content-Type"), "application/problem+json");
});
