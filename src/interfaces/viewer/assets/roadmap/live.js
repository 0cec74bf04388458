// Asks the service for the overlay at any geometry, as docs/roadmap.md describes.

import { jobUrl } from "../common/api.js";
import { checkSession } from "../common/session.js";

/**
 * Opens the socket at the first request, and again after it has closed.
 * @param {string} job @param {(id: number, picture: Blob) => void} show @param {(error: Error) => void} fail
 * @param {AbortSignal} signal
 * @returns {(frame: {id: number} & Record<string, unknown>) => void}
 */
export function liveOverlay(job, show, fail, signal) {
  /** @type {WebSocket | undefined} */
  let socket;
  let newest = "";
  signal.addEventListener("abort", () => socket?.close());

  function connect() {
    const opened = new WebSocket(location.origin.replace(/^http/, "ws") + jobUrl(job, "/live"));
    opened.binaryType = "arraybuffer";
    opened.onopen = () => opened.send(newest);
    opened.onmessage = ({ data }) => {
      if (typeof data === "string") {
        const { type, detail } = JSON.parse(data);
        if (type === "error") fail(new Error(detail));
        return;
      }
      opened.send(JSON.stringify({ type: "next" }));
      const end = 4 + new DataView(data).getUint32(0, true);
      const { id } = JSON.parse(new TextDecoder().decode(data.slice(4, end)));
      show(id, new Blob([data.slice(end)], { type: "image/png" }));
    };
    opened.onclose = ({ reason }) => {
      socket = undefined;
      if (signal.aborted) return;
      // A browser does not tell why a socket was refused.
      checkSession();
      fail(new Error(reason || "the service is busy or does not answer; turn the arm to try again"));
    };
    return opened;
  }

  return (frame) => {
    newest = JSON.stringify({ type: "frame", ...frame });
    socket ??= connect();
    if (socket.readyState === WebSocket.OPEN) socket.send(newest);
  };
}
