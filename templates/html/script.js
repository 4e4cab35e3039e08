"use strict";
document.documentElement.classList.add("derive-scripted");
document.addEventListener("DOMContentLoaded", () => {
  /** Steps that "Unfold all" opens at once, steps that an editor's cursor opens, and definitions that the inspector lists. */
  const MOST_UNFOLDED = 2000, MOST_AT_CURSOR = 12, MOST_DEFINITIONS = 40;
  /** The width of paper and the indent of an outline, in ems. */
  const PAPER = 43, INDENT = 1.5;

  /** @type {(parent: ParentNode, selector: string) => HTMLElement[]} */
  const all = (parent, selector) => [...parent.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
  /** @type {(parent: ParentNode | null | undefined, selector: string) => HTMLElement | null} */
  const first = (parent, selector) => parent?.querySelector(selector) ?? null;
  /** @type {(target: EventTarget | null | undefined, selector: string) => HTMLElement | null} */
  const around = (target, selector) => (target instanceof Element ? target.closest(selector) : null);
  /** @type {(tag: string, className: string, ...content: (Node | string)[]) => HTMLElement} */
  const element = (tag, className, ...content) => {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...content);
    return made;
  };

  /** The listing, in which any span of source can light up. */
  class Listing {
    /** @param {HTMLElement} pane */
    constructor(pane) {
      this.pane = pane;
      this.parts = all(pane, "[data-at]");
      this.starts = this.parts.map((part) => Number(part.dataset.at));
      /** @type {HTMLElement[]} */
      this.lit = [];
    }

    /** @param {number[]} span */
    light([start, end]) {
      this.lit.forEach((part) => part.classList.remove("lit"));
      this.lit = this.parts.filter((_, index) => start <= this.starts[index] && this.starts[index] < end);
      this.lit.forEach((part) => part.classList.add("lit"));
      if (this.lit.length > 0) this.scrollTo(start);
    }

    /** @param {number} offset */
    scrollTo(offset) {
      const top = this.parts[this.starts.findLastIndex((start) => start <= offset)]?.parentElement?.offsetTop ?? 0;
      const { scrollTop, clientHeight } = this.pane;
      if (top < scrollTop || top > scrollTop + clientHeight - 30) this.pane.scrollTop = top - clientHeight / 3;
    }
  }

  /** The steps of a derivation, which may lie in several pieces. */
  class Forest {
    /** @param {HTMLElement} trees */
    constructor(trees) {
      this.trees = trees;
      this.root = /** @type {HTMLElement} */ (first(trees, ".step"));
      /** The widest tree, in ems. */
      this.room = PAPER;
    }

    /** Builds the step's premises, which a large page holds as text while they are folded. @param {HTMLElement | null} step */
    wake(step) {
      const dormant = first(step, ":scope > .premises > noscript");
      if (!step || !dormant) return;
      dormant.outerHTML = dormant.textContent ?? "";
      let level = 0;
      for (let below = around(step.parentElement, ".step"); below; below = around(below.parentElement, ".step")) level++;
      this.shape(step, step.classList.contains("outlined") ? this.room - INDENT * level : Infinity);
    }

    /** @param {(html: string) => boolean} isWanted */
    wakeWhere(isWanted) {
      const wanted = all(this.trees, "noscript").filter((dormant) => isWanted(dormant.textContent ?? ""));
      wanted.forEach((dormant) => this.wake(around(dormant, ".step")));
    }

    /** @param {string | undefined} node */
    withNode(node) {
      const attribute = `data-node="${node}"`;
      this.wakeWhere((html) => html.includes(attribute));
      return first(this.trees, `[${attribute}]`);
    }

    /** In the checker's order. A step that cites a piece has that piece above it. @param {HTMLElement} step */
    premises(step) {
      if (step.dataset.cites) return all(this.trees, `#derive-piece-${step.dataset.cites} > .step`);
      this.wake(step);
      return all(step, ":scope > .premises > .step").sort((a, b) => Number(a.dataset.order ?? 0) - Number(b.dataset.order ?? 0));
    }

    /** @param {HTMLElement} step */
    span(step) {
      return around(step, "[data-span]")?.dataset.span?.split(" ").map(Number) ?? [];
    }

    /** The lowest step on the smallest phrase around an offset. @param {number} offset */
    at(offset) {
      const spans = (/** @type {string} */ html) => [...html.matchAll(/data-span="(\d+) (\d+)"/g)];
      this.wakeWhere((html) => spans(html).some(([, start, end]) => Number(start) <= offset && offset < Number(end)));
      let best = null, shortest = Infinity;
      for (const step of all(this.trees, "[data-span]:not([data-cites])")) {
        const [start, end] = this.span(step);
        if (start <= offset && offset < end && end - start < shortest) [best, shortest] = [step, end - start];
      }
      return best;
    }

    /** @param {HTMLElement} step */
    reveal(step) {
      this.wake(step);
      for (let below = step.parentElement; below && below !== this.trees; below = below.parentElement) {
        below.classList.remove("folded", "unreached");
      }
    }

    /** Nearest first. @param {HTMLElement} from @param {number} most */
    unfold(from, most) {
      const steps = new Set([from]);
      for (const step of steps) {
        if (steps.size > most) break;
        step.classList.remove("folded");
        step.parentElement?.classList.remove("unreached");
        this.premises(step).forEach((premise) => steps.add(premise));
      }
    }

    /** Sets as an outline what is wider than the room, and all else as trees. @param {number} room */
    reshape(room) {
      this.room = room;
      all(this.trees, ".piece > .step").forEach((root) => this.shape(root, room));
    }

    /** @param {HTMLElement} step @param {number} room */
    shape(step, room) {
      if (!step.classList.toggle("outlined", Number(step.dataset.width) > room)) {
        return all(step, ".outlined").forEach((above) => above.classList.remove("outlined"));
      }
      all(step, ":scope > .premises > .step").forEach((premise) => this.shape(premise, room - INDENT));
    }

    /** Unfolds the nearest steps first, and each tree whole, until there is no more room. @param {() => boolean} isFull */
    fill(isFull) {
      const steps = new Set([this.root]);
      for (const step of steps) {
        if (steps.size > MOST_UNFOLDED) break;
        const isTree = !step.classList.contains("outlined");
        const isClosed = step.matches(".folded, .unreached > *") || (isTree && first(step, ".folded") !== null);
        if (isClosed && isFull()) break;
        this.unfold(step, 1);
        const premises = this.premises(step);
        if (isTree) all(step, ".folded").forEach((above) => this.unfold(above, 1));
        premises.forEach((premise) => steps.add(premise));
      }
    }

    /** Folds the larger trees beside the way from the root to a step. @param {HTMLElement} step */
    foldBeside(step) {
      step.classList.remove("folded");
      for (let own = around(step, ".step"); own; own = around(own.parentElement, ".step")) {
        const beside = all(own.parentElement ?? own, ":scope > .entered:not(.folded)").filter((other) => other !== own);
        beside.filter((other) => all(other, ".step").length > 4).forEach((other) => other.classList.add("folded"));
      }
    }

    /** When each goal appears, and when its outputs are known. @param {HTMLElement} from */
    moments(from) {
      /** @type {[HTMLElement, string[]][]} */
      const moments = [];
      /** @type {typeof moments} */
      const waiting = [[from, []]];
      const seen = new Set();
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const [step, marks] = next;
        if (marks.length > 0) moments.push(next);
        if (seen.has(step)) continue;
        seen.add(step);
        const premises = this.premises(step).filter((premise) => !seen.has(premise));
        const waits = premises.length > 0 && first(step, ":scope > .line .output") !== null;
        moments.push([step, waits ? ["entered"] : ["entered", "finished"]]);
        if (waits) waiting.push([step, ["finished"]]);
        premises.reverse().forEach((premise) => waiting.push([premise, []]));
      }
      return moments;
    }
  }

  /** Shows a step beside its rule, and what names stand for. */
  class Inspector {
    /** @param {HTMLElement} exhibit @param {HTMLElement} pane */
    constructor(exhibit, pane) {
      this.pane = pane;
      this.rules = all(exhibit, ".appendix .rule");
      this.definitions = new Map(all(exhibit, "[data-defines]").map((entry) => [entry.dataset.defines, entry]));
    }

    /** @param {HTMLElement} step @param {boolean} showsInstance */
    showStep(step, showsInstance) {
      const conclusion = around(step, "[data-rule]"), line = /** @type {HTMLElement} */ (step.firstElementChild);
      if (!conclusion) return;
      const rule = /** @type {HTMLElement} */ (this.rules[Number(conclusion.dataset.rule)].cloneNode(true));
      rule.prepend(element("small", "", "the rule"));
      const copy = (/** @type {Element} */ part) => part.cloneNode(true);
      const premises = all(conclusion, ":scope > .premises > .step > .line > .judgment").slice(0, 12);
      const instance = element("div", "step solid",
        element("div", "line", ...all(conclusion, ":scope > .line > .judgment").map(copy)),
        element("div", "premises wraps", ...premises.map((premise) => element("div", "line", copy(premise)))));
      const here = showsInstance ? [element("figure", "rule", element("small", "", "here"), instance)] : [];
      this.pane.replaceChildren(element("div", "pair", rule, ...here), ...this.defining(all(line, "[data-name]")));
    }

    /** @param {HTMLElement} name */
    showName(name) {
      this.pane.replaceChildren(...this.defining([name]));
    }

    /** The definitions of these names, then of the names in those. @param {HTMLElement[]} names */
    defining(names) {
      const wanted = new Set(names.map((name) => name.dataset.name)), found = [];
      for (const name of wanted) {
        const definition = this.definitions.get(name);
        if (!definition || found.length === MOST_DEFINITIONS) break;
        all(definition, "[data-name]").forEach((inner) => wanted.add(inner.dataset.name));
        found.push(definition.cloneNode(true));
      }
      return found;
    }
  }

  /** The state of one exhibit's derivation, and the actions of its buttons and keys. */
  class Explorer {
    /** @param {HTMLElement} exhibit @param {Listing} listing */
    constructor(exhibit, listing) {
      const part = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (first(exhibit, selector));
      this.part = part;
      this.listing = listing;
      this.trees = part(".trees");
      this.forest = new Forest(this.trees);
      this.inspector = new Inspector(exhibit, part(".inspector"));
      /** @type {HTMLElement | null} */
      this.selected = null;
      /** @type {HTMLElement | null} */
      this.focused = null;
      /** @type {[HTMLElement, string[]][]} */
      this.moments = [];
      this.time = 0;
      this.fits = false;
      this.isOneTree = false;
      // The script adds this button, so that a user's older script is not left with one that it does not know.
      const button = Object.assign(element("button", "", "One tree"), { title: "Key: T", ariaPressed: "false" });
      button.dataset.action = "toggleOneTree";
      part("[data-action=toggleOutline]")?.before(button, " ");
    }

    /** @param {string} action @param {boolean} isPressed */
    press(action, isPressed) {
      this.part(`[data-action=${action}]`).setAttribute("aria-pressed", String(isPressed));
    }

    /** @param {HTMLElement | null | undefined} step @param {boolean} inspects */
    select(step, inspects = true) {
      if (!step) return;
      if (this.focused && !this.focused.contains(step)) this.focusOn(null);
      this.selected?.classList.remove("selected");
      (this.selected = step).classList.add("selected");
      this.forest.reveal(step);
      if (inspects) this.inspector.showStep(step, this.time === 0);
      this.listing.light(this.forest.span(step));
      this.refresh();
    }

    /** Fits the tree again if that is wanted, and keeps the selection in sight. */
    refresh() {
      const viewport = this.part(".viewport"), step = this.selected ?? this.forest.root;
      this.trees.style.zoom = "";
      for (let zoom = 0.9; this.fits && zoom > 0.2; zoom *= 0.88) {
        if (viewport.scrollWidth <= viewport.clientWidth && viewport.scrollHeight <= viewport.clientHeight) break;
        this.trees.style.zoom = String(zoom);
      }
      // Each change before a measurement costs a layout.
      const button = this.part("[data-action=toggleFold]"), label = step.classList.contains("folded") ? "Unfold" : "Fold";
      if (button.textContent !== label) button.textContent = label;
      const box = /** @type {HTMLElement} */ (first(step, ".judgment")).getBoundingClientRect(), pane = viewport.getBoundingClientRect();
      if (box.top < pane.top || box.bottom > pane.bottom) viewport.scrollTop += box.top - pane.top - pane.height * 0.6;
      if (box.left < pane.left || box.right > pane.right) viewport.scrollLeft += box.left - pane.left - Math.max(0, pane.width - box.width) / 2;
    }

    /** @param {number} distance */
    move(distance) {
      const shown = all(this.trees, ".step").filter((step) => step.checkVisibility({ visibilityProperty: true }));
      this.select(this.selected ? shown[shown.indexOf(this.selected) + distance] : shown[0]);
    }

    toggleFold() {
      const step = this.selected ?? this.forest.root;
      if (step.dataset.cites) return this.select(this.forest.premises(step)[0]);
      if (first(step, ":scope > .fold")) step.classList.toggle("kept-folded", step.classList.toggle("folded"));
      step.dispatchEvent(new Event("derive-fold", { bubbles: true }));
      this.refresh();
    }

    /** Opens and selects the step at an offset, or selects the one that the reader has folded over it. @param {number} offset */
    follow(offset) {
      let step = this.forest.at(offset) ?? this.forest.at(offset - 1);
      for (let below = step; (below = around(below?.parentElement, ".kept-folded.folded")); ) step = below;
      const most = step?.matches(".outlined, :has(.kept-folded.folded)") ? 1 : MOST_AT_CURSOR;
      if (step && !step.matches(".kept-folded.folded")) this.forest.unfold(step, most);
      this.select(step);
    }

    unfoldAll() {
      this.forest.unfold(this.focused ?? this.forest.root, MOST_UNFOLDED);
      this.refresh();
    }

    /** @param {HTMLElement | null} step */
    focusOn(step) {
      all(this.trees, ".focused, .around-focus").forEach((old) => old.classList.remove("focused", "around-focus"));
      step?.classList.add("focused");
      step?.classList.remove("folded");
      for (let below = step; (below = around(below?.parentElement, ".step, .piece")); ) below.classList.add("around-focus");
      this.trees.classList.toggle("has-focus", step !== null);
      this.press("toggleFocus", (this.focused = step) !== null);
    }

    toggleFocus() {
      this.stop();
      this.focusOn(this.focused ? null : (this.selected ?? this.forest.root));
      this.refresh();
    }

    toggleFit() {
      this.press("toggleFit", (this.fits = !this.fits));
      this.refresh();
    }

    toggleOutline() {
      this.press("toggleOutline", this.trees.classList.toggle("outline"));
      this.reshape();
    }

    toggleOneTree() {
      this.press("toggleOneTree", (this.isOneTree = !this.isOneTree));
      if (this.trees.classList.contains("outline")) this.toggleOutline();
      this.reshape();
    }

    reshape() {
      this.shape();
      this.refresh();
    }

    shape() {
      const ems = this.part(".viewport").clientWidth / parseFloat(getComputedStyle(this.trees).fontSize) - 2.4;
      this.forest.reshape(this.isOneTree || this.trees.classList.contains("outline") ? Infinity : ems);
    }

    /** The first shape, without a layout of trees that do not have it yet. */
    open() {
      this.trees.hidden = true;
      this.shape();
      this.trees.hidden = false;
      if (this.forest.root.classList.contains("failed")) this.refresh();
      else this.fill();
    }

    /** Shows as much as the window holds, or in an article as a reader will scroll past. */
    fill() {
      const viewport = this.part(".viewport"), windows = around(viewport, ".derive-article") ? 3 : 1;
      this.forest.fill(() => viewport.scrollHeight > viewport.clientHeight || viewport.clientHeight > windows * window.innerHeight);
      this.refresh();
    }

    /** The style sheet unfolds the rest. */
    prepareForPaper() {
      this.stop();
      this.focusOn(null);
      this.trees.style.zoom = "";
      this.forest.wakeWhere(() => true);
      this.forest.reshape(this.trees.classList.contains("outline") ? Infinity : (PAPER * 15) / parseFloat(getComputedStyle(this.trees).fontSize));
    }

    forward() {
      if (this.time === 0) {
        this.moments = this.forest.moments(this.focused ?? this.forest.root);
        all(this.trees, ".around-focus").forEach((below) => below.classList.add("entered"));
      }
      if (this.time === this.moments.length) return;
      const [step, marks] = this.moments[this.time++];
      step.classList.add(...marks);
      this.showTime();
    }

    back() {
      if (this.time <= 1) return this.stop();
      const [step, marks] = this.moments[--this.time];
      step.classList.remove(...marks);
      this.showTime();
    }

    stop() {
      all(this.trees, ".entered").forEach((step) => step.classList.remove("entered", "finished"));
      this.time = 0;
      this.showTime();
    }

    showTime() {
      this.part("[data-action=stop]").hidden = !this.trees.classList.toggle("stepping", this.time > 0);
      this.part(".step-count").textContent = this.time > 0 ? `${this.time} of ${this.moments.length}` : "";
      const step = this.moments[this.time - 1]?.[0];
      if (step) this.forest.foldBeside(step);
      this.select(step);
    }

    /** @param {EventTarget | null} target */
    click(target) {
      const name = around(target, "[data-name]"), code = around(target, "[data-at]"), step = around(target, ".trees .step");
      if (code) {
        this.stop();
        this.select(this.forest.at(Number(code.dataset.at)));
      }
      const citing = around(target, "[data-cites]");
      this.select(citing && step !== citing ? this.forest.premises(citing)[0] : step);
      if (around(target, ".fold")) this.toggleFold();
      if (name) this.inspector.showName(name);
    }
  }

  /** FNV-1a over an answer, without regard to case, spaces or how its signs are typed. */
  function digest(/** @type {HTMLElement} */ exhibit, /** @type {string} */ answer) {
    const typed = all(exhibit, "[data-sign]").reduce(
      (text, entry) => text.replaceAll(entry.dataset.sign ?? "", first(entry, "kbd")?.textContent ?? ""), answer.normalize("NFKC"));
    const bytes = new TextEncoder().encode(typed.toLowerCase().replace(/[\s_]/g, ""));
    return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
  }

  /** @param {HTMLElement} exhibit @param {AbortSignal} [signal] Tells when a live page has replaced it. */
  function start(exhibit, signal) {
    exhibit.classList.add("started");
    const listing = new Listing(/** @type {HTMLElement} */ (first(exhibit, ".source")));
    const explorer = first(exhibit, ".trees") && new Explorer(exhibit, listing);
    const problems = all(exhibit, ".problem");
    let current = 0;
    const showProblem = (/** @type {number} */ index) => {
      if (problems.length === 0) return;
      current = (index + problems.length) % problems.length;
      problems.forEach((problem, place) => (problem.hidden = place !== current));
      first(exhibit, ".error-count")?.replaceChildren(`${current + 1} of ${problems.length}`);
      explorer?.stop();
      explorer?.select(explorer.forest.withNode(problems[current].dataset.node), false);
      listing.scrollTo(Number(problems[current].dataset.start ?? 0));
    };
    /** @type {Record<string, [string[], () => void]>} */
    const actions = {
      nextError: [["n"], () => showProblem(current + 1)],
      previousError: [["p"], () => showProblem(current - 1)],
      forward: [["arrowright"], () => explorer?.forward()],
      back: [["arrowleft"], () => explorer?.back()],
      stop: [["escape"], () => (explorer?.time === 0 && explorer.focused ? explorer.toggleFocus() : explorer?.stop())],
      next: [["arrowdown"], () => explorer?.move(1)],
      previous: [["arrowup"], () => explorer?.move(-1)],
      toggleFold: [["enter", " "], () => explorer?.toggleFold()],
      unfoldAll: [["u"], () => explorer?.unfoldAll()],
      toggleFocus: [["f"], () => explorer?.toggleFocus()],
      toggleFit: [["z"], () => explorer?.toggleFit()],
      toggleOneTree: [["t"], () => explorer?.toggleOneTree()],
      toggleOutline: [["o"], () => explorer?.toggleOutline()],
    };

    exhibit.addEventListener("click", (event) => {
      const action = around(event.target, "[data-action]")?.dataset.action;
      if (around(event.target, ".trees a[href]")) event.preventDefault();
      if (action) actions[action][1]();
      else if (!around(event.target, "input")) explorer?.click(event.target);
    });
    const fillsWindow = document.body.classList.contains("derive-explainer");
    (fillsWindow ? document.documentElement : exhibit).addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase(), action = Object.values(actions).find(([keys]) => keys.includes(key));
      const isTaken = around(event.target, "input") || (["enter", " "].includes(key) && around(event.target, "button, summary, a"))
        || (key.startsWith("arrow") && around(event.target, ".source") && !explorer?.selected);
      if (!action || !explorer || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action[1]();
    });
    explorer?.trees.addEventListener("mouseover", (event) => {
      const step = around(around(event.target, ".line"), ".step") ?? explorer.selected;
      listing.light(step ? explorer.forest.span(step) : []);
    });
    explorer?.trees.addEventListener("mouseleave", () => listing.light(explorer.selected ? explorer.forest.span(explorer.selected) : []));
    for (const kind of ["input", "change"]) {
      exhibit.addEventListener(kind, ({ target }) => {
        if (!(target instanceof HTMLInputElement)) return;
        const isRight = target.classList.toggle("right", String(digest(exhibit, target.value)) === target.dataset.digest);
        target.ariaInvalid = String(target.classList.toggle("wrong", kind === "change" && !isRight && target.value !== ""));
      });
    }

    exhibit.addEventListener("derive-follow", (event) => explorer?.follow(/** @type {CustomEvent} */ (event).detail));
    window.addEventListener("beforeprint", () => explorer?.prepareForPaper(), { signal });
    for (const kind of ["afterprint", "resize"]) {
      window.addEventListener(kind, () => matchMedia("print").matches || explorer?.reshape(), { signal });
    }

    explorer?.open();
    showProblem(0);
  }

  all(document, ".derive.exhibit:not(.started)").forEach((exhibit) => start(exhibit));
  document.addEventListener("derive-start", (event) => start(/** @type {HTMLElement} */ (event.target), /** @type {CustomEvent} */ (event).detail));
});
