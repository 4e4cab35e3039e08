"use strict";
/* exported Editor */

/** @typedef {{text: string, cursor: number}} Snapshot */

/** Milliseconds without typing, after which the next change is undone on its own. */
const UNDO_PAUSE = 700;

/** A text area with line numbers, and marks behind its text. The browser would undo across texts, so each has its own history. */
class Editor {
  /** @param {HTMLTextAreaElement} area @param {HTMLElement} numbers @param {HTMLElement} marks */
  constructor(area, numbers, marks) {
    this.area = area;
    this.numbers = numbers;
    this.marks = marks;
    /** @type {{undo: Snapshot[], redo: Snapshot[]}} */
    this.history = { undo: [], redo: [] };
    /** @type {Map<string, Editor["history"]>} */
    this.histories = new Map();
    this.lastChange = -Infinity;
    area.addEventListener("scroll", () => this.align());
    area.addEventListener("input", () => this.mark([]));
    area.addEventListener("beforeinput", (event) => {
      if (!event.inputType.startsWith("history")) return this.remember(area.selectionStart !== area.selectionEnd);
      event.preventDefault();
      this.travel(event.inputType === "historyUndo");
    });
    area.addEventListener("keydown", (event) => {
      if (event.altKey || event.isComposing) return;
      const key = `${event.ctrlKey || event.metaKey ? "^" : ""}${event.key.toLowerCase()}`;
      if (key === "enter") this.breakLine();
      else if (key === "^z" || key === "^y") this.travel(key === "^z" && !event.shiftKey);
      else return;
      event.preventDefault();
    });
  }

  /** @param {string} name @param {Snapshot} snapshot */
  open(name, snapshot) {
    this.history = this.histories.get(name) ?? { undo: [], redo: [] };
    this.histories.set(name, this.history);
    this.lastChange = -Infinity;
    this.show(snapshot);
  }

  /** @param {Snapshot} snapshot */
  show({ text, cursor }) {
    this.area.value = text;
    this.area.setSelectionRange(cursor, cursor);
    this.mark([]);
  }

  /** As typing would, so that it can be undone. @param {string} text */
  replace(text) {
    this.remember(true);
    this.show({ text, cursor: this.area.selectionStart });
    this.area.dispatchEvent(new Event("input"));
  }

  breakLine() {
    const { value, selectionStart } = this.area, line = value.slice(0, selectionStart).split("\n").at(-1) ?? "";
    this.remember(true);
    // Unlike `setRangeText`, this scrolls to the cursor.
    document.execCommand("insertText", false, `\n${line.match(/^[ \t]*/)?.[0]}`);
  }

  /** Before a change. @param {boolean} standsAlone */
  remember(standsAlone) {
    if (standsAlone || performance.now() - this.lastChange > UNDO_PAUSE) {
      this.history.undo.push({ text: this.area.value, cursor: this.area.selectionStart });
    }
    this.history.redo = [];
    this.lastChange = performance.now();
  }

  /** @param {boolean} goesBack */
  travel(goesBack) {
    const { undo, redo } = this.history, snapshot = (goesBack ? undo : redo).pop();
    if (!snapshot) return;
    (goesBack ? redo : undo).push({ text: this.area.value, cursor: this.area.selectionStart });
    this.lastChange = -Infinity;
    this.show(snapshot);
    this.area.dispatchEvent(new Event("input"));
  }

  /** The place that the cursor is meant to point at: in the phrase that it touches, or else in the next on its line. */
  aim() {
    const { value, selectionStart: at } = this.area, blanks = value.slice(at).search(/[^ \t]|$/);
    if (/\S/.test(value[at - 1] ?? "") && /^[\s;,)\]}]?$/.test(value[at] ?? "")) return at - 1;
    return at + blanks;
  }

  /** @param {{start: number, end: number, kind: string}[]} ranges */
  mark(ranges) {
    const text = this.area.value, lines = text.split("\n").length;
    if (Number(this.numbers.dataset.lines) !== lines) {
      this.numbers.dataset.lines = String(lines);
      this.numbers.textContent = Array.from({ length: lines }, (_, index) => index + 1).join("\n");
    }
    const cuts = [...new Set([0, ...ranges.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
    this.marks.replaceChildren(...cuts.slice(1).map((end, index) => {
      const start = cuts[index], kinds = ranges.filter((own) => own.start <= start && end <= own.end).map((own) => own.kind);
      return Object.assign(document.createElement("span"), { textContent: text.slice(start, end), className: kinds.join(" ") });
    }));
    this.align();
  }

  align() {
    const { scrollLeft, scrollTop } = this.area;
    this.numbers.style.translate = `0 ${-scrollTop}px`;
    this.marks.style.translate = `${-scrollLeft}px ${-scrollTop}px`;
  }
}
