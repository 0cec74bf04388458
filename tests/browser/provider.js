// An OpenID Connect provider that is just large enough to sign in at, and as strict as the standards allow.

import { constants, createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { text } from "node:stream/consumers";
import { startSite } from "./harness.js";

export const AUDIENCE = "angiomap-api";
const CLIENT = "angiomap-viewer";
const SECRET = "a secret: with+signs&100%";

const RSA = ["rsa", { modulusLength: 2048 }];
/** How to make a key, the hash, and how to sign. */
const ALGORITHMS = {
  RS256: [RSA, "sha256"],
  PS256: [RSA, "sha256", { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 }],
  ES256: [["ec", { namedCurve: "P-256" }], "sha256", { dsaEncoding: "ieee-p1363" }],
  EdDSA: [["ed25519"], null],
};

export const newKey = (alg) => ({ alg, kid: randomUUID(), ...generateKeyPairSync(...ALGORITHMS[alg][0]) });
export const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
export const secondsFromNow = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** A test changes `keys`, `isAway`, and `idClaims`, which go into the token of whoever signs in next. */
export async function startProvider({ secretMethod = "client_secret_post" } = {}) {
  const site = await startSite(answer, "localhost");
  const issuer = `${site.origin}/hospital`;
  const provider = { keys: [newKey("ES256")], isAway: false, idClaims: {}, stop: site.stop, token, config };
  const grants = new Map();
  let callback;

  function token(claims, { alg, kid, privateKey } = provider.keys[0]) {
    const usual = { iss: issuer, aud: AUDIENCE, sub: "ann", exp: secondsFromNow(3600), realm: { roles: ["doctor"] } };
    const message = `${encode({ alg, kid })}.${encode({ ...usual, ...claims })}`;
    const [, hash, manner] = ALGORITHMS[alg];
    return `${message}.${sign(hash, Buffer.from(message), { key: privateKey, ...manner }).toString("base64url")}`;
  }

  /** The service's configuration, for a viewer at this origin. */
  function config(viewer) {
    callback = `${viewer}/auth/callback`;
    return `
      [oidc]
      issuer = "${issuer}"
      audience = "${AUDIENCE}"
      roles_claim = "realm.roles"
      roles.doctor = { rights = ["read", "write"] }
      roles.radiology = { rights = ["read"], groups = ["pacs"] }
      roles.it = { rights = ["admin"] }
      viewer = { url = "${viewer}", client_id = "${CLIENT}", client_secret = "${SECRET}" }
    `;
  }

  async function answer(request, response) {
    if (provider.isAway) return response.destroy();
    const { pathname, searchParams } = new URL(request.url, issuer);
    const json = (status, value) =>
      response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(value));
    switch (`${request.method} ${pathname}`) {
      case "GET /hospital/.well-known/openid-configuration":
        return json(200, {
          issuer,
          authorization_endpoint: `${issuer}/authorize`,
          token_endpoint: `${issuer}/token`,
          jwks_uri: `${issuer}/keys`,
          token_endpoint_auth_methods_supported: [secretMethod],
        });
      case "GET /hospital/keys":
        return json(200, {
          keys: provider.keys.map(({ alg, kid, publicKey }) => ({ alg, kid, ...publicKey.export({ format: "jwk" }) })),
        });
      case "GET /hospital/authorize":
        response.setHeader("Content-Type", "text/html");
        return response.end('<link rel="icon" href="data:,"><form method="post"><button>Continue</button></form>');
      case "POST /hospital/authorize": {
        const back = authorize(Object.fromEntries(searchParams));
        return back ? response.writeHead(302, { Location: back }).end() : json(400, { error: "invalid_request" });
      }
      case "POST /hospital/token": {
        const tokens = redeem(Object.fromEntries(new URLSearchParams(await text(request))), request.headers);
        return tokens ? json(200, tokens) : json(400, { error: "invalid_grant" });
      }
      default:
        return json(404, {});
    }
  }

  function authorize(asked) {
    const isRight =
      asked.response_type === "code" &&
      asked.client_id === CLIENT &&
      asked.redirect_uri === callback &&
      asked.scope.split(" ").includes("openid") &&
      asked.code_challenge_method === "S256";
    const code = randomUUID();
    grants.set(code, asked);
    return isRight && `${callback}?${new URLSearchParams({ code, state: asked.state })}`;
  }

  function redeem(form, { authorization = "" }) {
    const asked = grants.get(form.code);
    grants.delete(form.code);
    const basic = new URLSearchParams(atob(authorization.replace("Basic ", "")).replace(":", "="));
    const secret = secretMethod === "client_secret_basic" ? basic.get(CLIENT) : form.client_secret;
    const isRight =
      secret === SECRET &&
      form.grant_type === "authorization_code" &&
      form.redirect_uri === callback &&
      /^[\w.~-]{43,128}$/.test(form.code_verifier) &&
      createHash("sha256").update(form.code_verifier).digest("base64url") === asked?.code_challenge;
    return isRight && { id_token: token({ aud: CLIENT, nonce: asked.nonce, ...provider.idClaims }) };
  }

  return provider;
}
