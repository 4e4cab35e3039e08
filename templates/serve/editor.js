"use strict";
/* exported Editor */

/** A text area with line numbers, and marks behind its text. */
class Editor {
  /** @param {HTMLTextAreaElement} area @param {HTMLElement} numbers @param {HTMLElement} marks */
  constructor(area, numbers, marks) {
    this.area = area;
    this.numbers = numbers;
    this.marks = marks;
    area.addEventListener("scroll", () => this.align());
    area.addEventListener("input", () => this.mark([]));
    area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
      event.preventDefault();
      const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
      document.execCommand("insertText", false, `\n${line.match(/^[ \t]*/)?.[0]}`);
    });
  }

  /** @param {string} text @param {number} cursor */
  show(text, cursor) {
    this.area.value = text;
    this.area.setSelectionRange(cursor, cursor);
    this.mark([]);
  }

  /** As typing would, so that it can be undone. @param {string} text */
  replace(text) {
    const { selectionStart, scrollTop } = this.area;
    this.area.focus();
    this.area.select();
    document.execCommand(text ? "insertText" : "delete", false, text);
    this.area.setSelectionRange(selectionStart, selectionStart);
    this.area.scrollTop = scrollTop;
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
