/**
 * State that the parts of a page share.
 * @template {object} State
 */
export class Store {
  /** @type {{keys: (keyof State)[], react: (state: State) => void}[]} */
  #watchers = [];

  /** @param {State} state */
  constructor(state) {
    this.state = state;
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    const before = this.state;
    const after = (this.state = { ...before, ...changes });
    for (const { keys, react } of this.#watchers) {
      if (keys.some((key) => before[key] !== after[key])) react(this.state);
    }
  }

  /** Calls `react` now, and whenever one of the keys changes. @param {(keyof State)[]} keys @param {(state: State) => void} react */
  watch(keys, react) {
    this.#watchers.push({ keys, react });
    react(this.state);
  }
}
