// Who is signed in. The page is loaded anew whenever that changes, so nothing of one caller is left for the next.

/**
 * @typedef {object} Session
 * @property {boolean} controlled Whether anybody has to sign in.
 * @property {boolean} keys
 * @property {boolean} provider
 * @property {{name: string, may_write: boolean, may_reach_pacs: boolean} | null} caller
 */

export const SESSION_URL = "/auth/session";

/** As it was when the page was loaded. @type {Session} */
export const session = { controlled: false, keys: false, provider: false, caller: null };

export function mayWrite() {
  return session.caller?.may_write ?? false;
}

export function maySend() {
  return mayWrite() && session.caller?.may_reach_pacs;
}

/** Brings the sign-in back if the session has ended. It asks first, since a proxy's refusal would reload for ever. */
export async function checkSession() {
  if (!session.caller) return;
  const now = await fetch(SESSION_URL)
    .then((response) => response.json())
    .catch(() => null);
  if (now?.caller === null) location.reload();
}
