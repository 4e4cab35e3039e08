"use strict";
/* exported Pane */

/**
 * @typedef {{name: string, base: number, text: string}} Source
 * @typedef {{command: string, file_name: string, verdict: string, status: number, html: string, has_tree: boolean,
 *   refusal: string | null, files: Source[], errors: [number, number][], evaluates: boolean, traces: boolean}} View
 */

/** The explainer. It keeps the last tree while there is no new one, and what the reader has folded. */
class Pane {
  /** @param {HTMLElement} trees @param {HTMLElement} trouble */
  constructor(trees, trouble) {
    this.trees = trees;
    this.trouble = trouble;
    /** By the way to a step, whether it is folded. @type {Map<string, boolean>} */
    this.folds = new Map();
    this.lives = { trees: new AbortController(), trouble: new AbortController() };
    trees.addEventListener("derive-fold", ({ target }) => {
      if (target instanceof HTMLElement) this.folds.set(this.wayTo(target), target.classList.contains("folded"));
    });
  }

  /** The places and rules from the root, which most edits leave as they are. @param {Element} step */
  wayTo(step) {
    const way = [];
    for (let own = step.closest(".step"); own; own = own.parentElement?.closest(".step") ?? null) {
      const rule = own.querySelector(":scope > .line > .label")?.textContent?.replace(/[ ✗?]+$/, "");
      way.push(`${own.parentElement?.id}${[...(own.parentElement?.children ?? [])].indexOf(own)} ${rule}`);
    }
    return way.join("<");
  }

  /** @param {View} view */
  show(view) {
    this.trees.classList.toggle("stale", !view.has_tree);
    this.fill("trouble", view.has_tree ? "" : view.html);
    if (view.refusal !== null) {
      const text = Object.assign(document.createElement("pre"), { className: "problems", textContent: view.refusal });
      this.trouble.replaceChildren(text);
    }
    if (!view.has_tree) return;
    const pressed = [...this.trees.querySelectorAll("[aria-pressed=true]:not([data-action=toggleFocus])")];
    const { scrollLeft = 0, scrollTop = 0 } = this.trees.querySelector(".viewport, .sheet") ?? {};
    this.fill("trees", view.html);
    for (const button of pressed) {
      /** @type {HTMLElement | null} */ (this.trees.querySelector(`[data-action=${button.getAttribute("data-action")}]`))?.click();
    }
    for (const step of this.folds.size > 0 ? this.trees.querySelectorAll(".trees .step:has(> .fold)") : []) {
      const isFolded = this.folds.get(this.wayTo(step));
      // A failure is never hidden, and what is still text must be unfolded by the explainer.
      if (isFolded === undefined || step.querySelector(".failed, :scope > .premises > noscript")) continue;
      step.classList.toggle("kept-folded", step.classList.toggle("folded", isFolded));
    }
    // The explainer has scrolled to the failure, if there is one.
    if (view.errors.length === 0) this.trees.querySelector(".viewport, .sheet")?.scrollTo(scrollLeft, scrollTop);
  }

  /** @param {"trees" | "trouble"} part @param {string} html */
  fill(part, html) {
    this.lives[part].abort();
    const { signal } = (this.lives[part] = new AbortController());
    this[part].innerHTML = html;
    this[part].querySelector(".exhibit")?.dispatchEvent(new CustomEvent("derive-start", { bubbles: true, detail: signal }));
  }

  dim() {
    this.trees.classList.add("stale");
  }

  forget() {
    this.folds.clear();
    this.fill("trees", "");
  }

  /** @param {number} offset */
  follow(offset) {
    if (this.trees.classList.contains("stale")) return;
    this.trees.querySelector(".exhibit")?.dispatchEvent(new CustomEvent("derive-follow", { detail: offset }));
  }

  /** Of the selected step. */
  span() {
    const step = this.trees.classList.contains("stale") ? null : this.trees.querySelector(".selected");
    return step?.closest("[data-span]")?.getAttribute("data-span")?.split(" ").map(Number);
  }
}
