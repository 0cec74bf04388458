// Starts the service on a free loopback port, and a headless Chromium.
// ANGIOMAP names the binary, and CHROMIUM the browser if it is not on PATH.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const BINARY = process.env.ANGIOMAP ?? "target/release/angiomap";

export const writePhantom = (file) => execFileSync(BINARY, ["phantom", file], { stdio: "ignore" });

const newFolder = () => mkdtempSync(join(tmpdir(), "angiomap-viewer-"));

export const startService = (...extraFlags) => serveIn(newFolder(), extraFlags);

export function startConfiguredService(toml) {
  const folder = newFolder();
  writeFileSync(join(folder, "angiomap.toml"), toml);
  return serveIn(folder, ["--config", join(folder, "angiomap.toml")]);
}

/** A site of the test's own on a free loopback port. By the name `localhost` it is another site than the service. */
export async function startSite(answer, host = "127.0.0.1") {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { origin: `http://${host}:${server.address().port}`, stop: () => server.close().closeAllConnections() };
}

async function serveIn(folder, extraFlags) {
  const flags = ["serve", "--listen", "127.0.0.1:0", "--data-dir", join(folder, "data"), ...extraFlags];
  const child = spawn(BINARY, flags, { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  const [origin] = String(line).match(/http:\S+/) ?? [];
  if (!origin) throw new Error("the service did not start");
  async function stop() {
    child.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true });
  }
  return { origin, folder, stop };
}

export function startBrowser() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
}

/** Presses keys on what has the focus, all within one frame, since each frame of software WebGL is slow. */
export function pressAtOnce(page, keys) {
  return page.evaluate((keys) => {
    for (const key of keys) document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }, keys);
}

/** A page that adds to `faults` each console error, exception and request to another host. */
export async function watchedPage(browser, origin, faults, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
  return page;
}
