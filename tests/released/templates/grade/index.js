"use strict";
{
  const table = /** @type {HTMLTableElement} */ (document.getElementById("class"));
  const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const verdict = /** @type {HTMLSelectElement} */ (document.getElementById("verdict"));
  const bars = [...document.querySelectorAll("[data-cause]")];
  const rows = [...table.tBodies[0].rows];
  /** @type {string | null} */
  let cause = null;

  /** Without case and accents. @type {(text: string | null) => string} */
  const plain = (text) => (text ?? "").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

  const filter = () => {
    for (const row of rows) {
      const hasCause = cause === null || row.dataset.causes?.split(" ").includes(cause);
      const hasVerdict = ["", row.cells[2].textContent].includes(verdict.value);
      row.hidden = !(hasCause && hasVerdict && plain(row.textContent).includes(plain(search.value)));
    }
    bars.forEach((bar) => bar.querySelector("button")?.setAttribute("aria-pressed", String(bar.getAttribute("data-cause") === cause)));
    document.getElementById("shown")?.replaceChildren(`${rows.filter((row) => !row.hidden).length} of ${rows.length}`);
  };
  search.addEventListener("input", filter);
  verdict.addEventListener("change", filter);
  for (const bar of bars) {
    bar.addEventListener("click", () => {
      cause = cause === bar.getAttribute("data-cause") ? null : bar.getAttribute("data-cause");
      filter();
      search.scrollIntoView({ block: "center" });
    });
  }

  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const headings = [...table.querySelectorAll("th")];
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.ariaSort = sign === 1 ? "ascending" : "descending";
    rows.sort((a, b) => sign * compare(a.cells[column].textContent ?? "", b.cells[column].textContent ?? ""));
    table.tBodies[0].append(...rows);
  }));

  const more = document.getElementById("more");
  /** @param {boolean} showsAll */
  const showRare = (showsAll) => {
    document.querySelectorAll(".rare").forEach((bar) => bar.toggleAttribute("hidden", !showsAll));
    more?.toggleAttribute("hidden", showsAll);
  };
  more?.addEventListener("click", () => showRare(true));
  showRare(false);
  filter();
}
