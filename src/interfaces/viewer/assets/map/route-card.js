// Fetches the route to the target, and shows its figures and junctions.

import { getJson, jobUrl } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { button, errorNotice, hint } from "../common/widgets.js";
import { card, entry, figures, pointsAt } from "../common/card.js";
import { degrees, millimetres } from "../common/format.js";
import { cursorAt, routeQuery, setTarget } from "./state.js";

/** @import { Context, Route } from "./types.js" */

/** @param {Context} context */
export function routeCard(context) {
  const { job, store, signal } = context;
  const [body, actions] = [html("div", { class: "stack", "aria-live": "polite" }), html("div", { class: "row" })];
  const load = latest(body, (error) => {
    store.set({ route: undefined });
    fill(body, errorNotice(error));
  });
  store.watch(["to", "from", "size", "unit", "working_length", "bend_radius"], ({ to, from }) => {
    const query = routeQuery(context);
    const wanted = to !== undefined && to !== query.from;
    fill(
      actions,
      !wanted && hint("Pick a target in either view."),
      wanted &&
        html(
          "a",
          {
            class: "button primary",
            href: jobUrl(job.id, "/plan.svg", { ...query, caption: "true" }),
            target: "_blank",
          },
          "Print plan",
        ),
      wanted &&
        button("Start here", () => store.set({ from: to, to: undefined, at: undefined, junction: undefined }), {
          title: "Plan from this point to the next that you pick",
        }),
      from !== undefined && button("Start at the root", () => store.set({ from: undefined })),
      to !== undefined && button("Clear", () => setTarget(context, undefined)),
    );
    load(
      async () => (wanted ? getJson(jobUrl(job.id, "/route", query), signal) : undefined),
      (/** @type {Route | undefined} */ route) => {
        store.set({ route });
        const separate = route && from === undefined && query.from !== 0;
        fill(
          body,
          separate &&
            html(
              "p",
              { class: "notice warning" },
              "This vessel is not connected to the main root. The route starts at the root of its own tree.",
            ),
          summary(route),
        );
      },
    );
  });
  const toCursor = button("Route to the cursor", () => setTarget(context, store.state.near));
  store.watch(["near", "to", "route"], ({ near, to, from, route }) => {
    toCursor.hidden = near === undefined || near === to || near === from || Boolean(route?.nodes.includes(near));
  });
  return card("route-card", "Route", true, body, actions, toCursor);
}

/** Without a route the figures are blank, so that the cards below do not jump. @param {Route | undefined} route */
function summary(route) {
  return figures({
    Length: route && millimetres(route.length),
    Narrowest: route && millimetres(route.min_diameter),
    "Bend radius": route && (route.min_bend_radius === null ? "Straight" : millimetres(route.min_bend_radius)),
    Turning: route && degrees(route.total_turning),
    Tortuosity: route?.tortuosity?.toFixed(2),
    Junctions: route?.junctions.length.toString(),
  });
}

/** @param {Context} context */
export function junctionCard(context) {
  const { store } = context;
  const list = html("div", { class: "entries" });
  const element = card(
    "junction-card",
    "Junctions",
    false,
    hint("Pick one for its cross-section and working angles."),
    list,
  );
  store.watch(["route"], ({ route }) => {
    element.hidden = !route?.junctions.length;
    const rows = route?.junctions.map(({ node, distance, turn, choices }) => {
      const ways = choices.map(
        (way) => `${way.taken ? "take" : "pass"} Ø ${millimetres(way.diameter)} at ${degrees(way.turn)}`,
      );
      const row = entry(`At ${millimetres(distance)}, turn ${degrees(turn)}`, ways.join(" · "), () =>
        store.set({ junction: node, at: node, ...cursorAt(context, node) }),
      );
      return pointsAt(row, store, node);
    });
    fill(list, ...(rows ?? []));
  });
  return element;
}
