/** Dark unless the user has chosen light on this browser. @param {HTMLElement} toggle */
export function offerThemes(toggle) {
  const root = document.documentElement;
  /** @param {boolean} light */
  const apply = (light) => {
    root.dataset.theme = light ? "light" : "dark";
    toggle.textContent = light ? "Dark" : "Light";
  };
  toggle.addEventListener("click", () => apply(root.dataset.theme === "dark"));
  try {
    apply(localStorage.getItem("theme") === "light");
    toggle.addEventListener("click", () => localStorage.setItem("theme", root.dataset.theme ?? ""));
  } catch {
    // With storage blocked, the choice lasts until the page is closed.
  }
}
