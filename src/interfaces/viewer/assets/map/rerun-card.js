import { rerun } from "../common/api.js";
import { html } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, checkbox, field, hint, sentence } from "../common/widgets.js";
import { jobAddress } from "../shell/address.js";
import { card } from "../common/card.js";

/** Starts the job again with other options, and opens the new one. @param {import("./types.js").Context} context */
export function runner({ job, edits }) {
  const problem = html("div");
  let keeps = true;
  /** @param {Record<string, unknown>} changes */
  const run = (changes) =>
    attempt(problem, async () => {
      location.hash = jobAddress((await rerun(job, keeps ? changes : { ...changes, edits: undefined })).id);
    });
  const keepEdits = edits.length > 0 && checkbox("Apply the edits again", keeps, (checked) => (keeps = checked));
  return { run, keepEdits, problem };
}

/** What the job found, and new runs with another root or thresholds. @param {import("./types.js").Context} context */
export function rerunCard(context) {
  const { job, tree, store } = context;
  const summary = job.summary.map((line) => hint(sentence(line)));
  if (!mayWrite()) return card("rerun-card", "Summary", false, ...summary);
  const { run, keepEdits, problem } = runner(context);
  const moveRoot = button("Move the root to the target", () => run({ root: tree.nodes[store.state.to ?? 0].position }));
  store.watch(["to"], ({ to }) => (moveRoot.disabled = to === undefined));

  const [low, high] = ["low_threshold", "high_threshold"].map((name) =>
    html("input", {
      type: "number",
      name,
      step: "any",
      placeholder: "Automatic",
      value: String(job.options[name] ?? ""),
    }),
  );
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    run(Object.fromEntries([low, high].map((input) => [input.name, input.value === "" ? null : input.valueAsNumber])));
  };
  const thresholds = html(
    "form",
    { class: "stack", submit },
    html("div", { class: "pair" }, field("Low threshold", low), field("High threshold", high)),
    html("button", {}, "Run with these thresholds"),
  );
  return card(
    "rerun-card",
    "Root and thresholds",
    false,
    ...summary,
    moveRoot,
    context.hasVolume && !job.inputs.mask && thresholds,
    keepEdits,
    hint("Each change makes a new job, and this one is kept."),
    problem,
  );
}
