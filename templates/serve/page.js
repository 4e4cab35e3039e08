"use strict";
/* global Editor, Pane */

/**
 * @typedef {"program" | "rules" | "answer"} Role
 * @typedef {{text: string, cursor: number, disk?: string, newer?: string, isGone?: boolean}} Draft
 *   A named file has the text that was last taken from the `disk`, and a `newer` one that is not taken yet.
 * @typedef {{version: number, files: {role: Role, name: string, text: string, exists: boolean}[]}} Disk
 */
document.addEventListener("DOMContentLoaded", () => {
  /** Milliseconds between two looks at the named files. */
  const PAUSE = 300;
  /** Milliseconds until the page says that it waits. */
  const PATIENCE = 300;
  const MOST_MARKS = 50;
  const STOPPED = "derive has stopped; Save still downloads your text";
  const PLACEHOLDERS = { program: "Type a program.\nA rule file also takes a goal,\nwith ? for what is to be found.", rules: "", answer: "judgment by Rule\n  premise by Rule\n  premise ?" };
  /** @type {Role[]} */
  const ROLES = ["program", "rules", "answer"];
  const part = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
  /** @type {{disk: Disk, fixed: {systems: {name: string, language: string}[], examples: {name: string, text: string, system: string | null}[],
   *    system: string | null, expression: string | null, options: string, evaluates: boolean}}} */
  const { disk, fixed } = JSON.parse(part("setup").textContent ?? "");
  const area = /** @type {HTMLTextAreaElement} */ (document.getElementById("text"));
  const editor = new Editor(area, part("numbers"), part("marks")), pane = new Pane(part("view"), part("trouble"));
  const named = (/** @type {Role} */ role) => disk.files.find((file) => file.role === role)?.name;
  const isRules = (/** @type {string} */ name) => /\.rules$/i.test(name);
  const language = (/** @type {string | null} */ name) => fixed.systems.find((own) => own.name === name)?.language ?? name;
  const examplesOf = (/** @type {string} */ system) => fixed.examples.filter((own) => language(own.system) === language(system));
  const firstExample = (/** @type {string} */ system) => (examplesOf(system).find((own) => own.system === system && !own.name.startsWith("rejected")) ?? examplesOf(system)[0])?.name;

  const system = named("rules") ?? fixed.system ?? "xi", hasOwnTexts = disk.files.length > 0 || fixed.expression !== null;
  const fresh = {
    system,
    program: named("program") ?? (hasOwnTexts ? undefined : system === "xi" ? "gcd.xi" : firstExample(system)) ?? "program.txt",
    answer: named("answer") ?? "answer.proof",
    /** @type {Role} */
    role: named("answer") ? "answer" : named("rules") && !named("program") && fixed.expression === null ? "rules" : "program",
    /** Whether the derivation is marked, which it stays while its rules are edited. */
    marks: named("answer") !== undefined,
    mode: fixed.evaluates ? "evaluation" : disk.files.length === 1 && named("rules") && fixed.expression === null ? "sheet" : "typing",
    brief: false,
    options: fixed.options,
    format: "latex",
    /** Every text that was opened, so that none is lost to another. @type {Record<string, Draft>} */
    drafts: fixed.expression === null ? {} : { "program.txt": { text: fixed.expression, cursor: 0 } },
  };
  const storeKey = JSON.stringify([disk.files.map((file) => file.name), fixed.expression]);
  /** @type {typeof fresh} */
  const state = JSON.parse(sessionStorage.getItem(storeKey) ?? "null") ?? structuredClone(fresh);
  const client = String(Math.random());
  /** @type {View | null} */
  let view = null;
  let version = 0, asked = 0;

  const nameOf = (/** @type {Role} */ role) => (role === "rules" ? state.system : state[role]);
  const draft = (/** @type {string} */ name) => (state.drafts[name] ??= { text: fixed.examples.find((own) => own.name === name)?.text ?? "", cursor: 0 });
  const current = () => draft(nameOf(state.role));
  const post = (/** @type {string} */ path, /** @type {object} */ body) =>
    fetch(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) }).catch(() => null);
  const tell = (/** @type {string} */ message) => part("notice").replaceChildren(message);

  function order() {
    const document = (/** @type {string} */ name) => ({ name, text: draft(name).text });
    const { system, mode, brief, options, format } = state;
    const rules = isRules(system) ? document(system) : null, answer = state.marks ? document(state.answer) : null;
    return { client, turn: asked, system, rules, program: document(state.program), answer, mode, brief, options, format };
  }

  /** The text in the editor as it was judged, in which spans count bytes. */
  function source() {
    return view?.files.find((own) => own.name === nameOf(state.role) || (own.name === "-e" && state.role === "program"));
  }

  function markText() {
    const file = source(), lit = pane.span();
    if (!file || !view || file.text.trimEnd().length !== area.value.trimEnd().length) return editor.mark([]);
    const bytes = new TextEncoder().encode(file.text), index = (/** @type {number} */ offset) => new TextDecoder().decode(bytes.slice(0, offset - file.base)).length;
    const spans = [...view.errors.slice(0, MOST_MARKS).map((span) => ({ span, kind: "wrong" })), ...(lit ? [{ span: lit, kind: "lit" }] : [])];
    editor.mark(spans.filter(({ span }) => file.base <= span[0] && span[1] <= file.base + bytes.length).map(({ span, kind }) => {
      const [start, end] = span.map(index);
      return { start: Math.max(0, Math.min(start, end - 1)), end, kind };
    }));
  }

  function followCursor() {
    const file = source();
    if (file) pane.follow(file.base + new TextEncoder().encode(file.text.slice(0, editor.aim())).length);
    markText();
  }

  /** Asks for the view of the present state. Only the latest answer is shown. */
  async function refresh() {
    showControls();
    const turn = ++asked, answer = post("/view", order());
    part("right").classList.add("busy");
    const patience = setTimeout(() => turn === asked && showWaiting(), PATIENCE);
    const next = await answer.then((own) => own?.json()).catch(() => null);
    clearTimeout(patience);
    if (turn !== asked) return;
    part("right").classList.remove("busy");
    if (!next) return showVerdict(STOPPED, 2);
    view = /** @type {View} */ (next);
    const isBlank = state.role !== "rules" && state.mode !== "sheet" && area.value.trim() === "" && view.status !== 0;
    if (isBlank) view = { ...view, verdict: "", html: "", has_tree: false, refusal: null };
    pane.show(view);
    showVerdict(view.verdict, view.status);
    part("command").textContent = part("command").title = view.command;
    for (const [mode, hasIt] of Object.entries({ evaluation: view.evaluates, steps: view.traces })) {
      part("mode").querySelector(`[value=${mode}]`)?.toggleAttribute("disabled", view.status < 2 && !hasIt);
    }
    // A failing premise is what is wanted, wherever the cursor is.
    if (view.errors.length === 0 && document.activeElement === area) followCursor();
    else markText();
  }

  function showWaiting() {
    showVerdict("working…", null);
    pane.dim();
  }

  /** @param {string} words @param {number | null} status */
  function showVerdict(words, status) {
    Object.assign(part("verdict"), { textContent: words, title: words, className: status === null ? "" : status === 0 ? "good" : "bad", hidden: words === "" });
  }

  function showControls() {
    const { text, disk: saved, newer, isGone } = current();
    for (const role of ROLES) part(role).ariaPressed = String(role === state.role);
    part("rules").hidden = !isRules(state.system);
    part("name").textContent = nameOf(state.role) + (isGone ? " (not on the disk)" : saved !== undefined && saved !== text ? " (not saved)" : "");
    area.placeholder = PLACEHOLDERS[state.role];
    Object.assign(part("save"), { textContent: saved === undefined ? "Save as…" : "Save", disabled: saved === text && !isGone });
    part("conflict").hidden = newer === undefined;
    const isSheet = state.mode === "sheet", lacksGraph = isSheet || state.options.includes("--exercise");
    for (const [format, isOff] of Object.entries({ json: lacksGraph, dot: lacksGraph, proof: isSheet || state.marks || state.brief })) {
      part("format").querySelector(`[value=${format}]`)?.toggleAttribute("disabled", isOff);
      if (isOff && state.format === format) state.format = "latex";
    }
    part("mode").firstElementChild?.replaceChildren(isRules(state.system) ? "Derivation" : "Typing");
    part("copy").disabled = state.format === "pdf";
    part("brief").checked = state.brief;
    for (const key of /** @type {const} */ (["system", "mode", "options", "format"])) part(key).value = state[key];
    try {
      sessionStorage.setItem(storeKey, JSON.stringify(state));
    } catch {
      tell("This text is too large to outlast a reload of the page.");
    }
  }

  /** @param {Partial<typeof state>} change */
  function open(change) {
    if (change.system || change.program || (change.marks ?? state.marks) !== state.marks) pane.forget();
    Object.assign(state, change);
    const own = hasOwnTexts ? [fresh.program] : [];
    const names = new Set([...own, ...examplesOf(state.system).map((example) => example.name), state.program]);
    part("example").replaceChildren(...[...names].map((name) => new Option(name, name, false, name === state.program)));
    editor.open(nameOf(state.role), current());
    refresh();
  }

  /** A text that was typed in is never replaced unasked. @param {Disk} news */
  function takeNews(news) {
    version = news.version;
    for (const { name, text, exists } of news.files) {
      const own = draft(name), isUntouched = own.disk === undefined || own.text === own.disk || own.text === text;
      own.isGone = !exists;
      if (text === own.disk) delete own.newer;
      else if (!isUntouched) own.newer = text;
      else {
        Object.assign(own, { text, disk: text, newer: undefined });
        if (own === current() && area.value !== text) editor.show({ text, cursor: area.selectionStart });
      }
    }
  }

  async function watch() {
    const news = await fetch("/files").then((own) => own.json()).catch(() => null);
    if (!news) version = 0;
    else if (news.version !== version) {
      takeNews(news);
      refresh();
    }
    setTimeout(watch, PAUSE);
  }

  /** @param {Blob} content @param {string} name */
  function download(content, name) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
    link.click();
    URL.revokeObjectURL(link.href);
  }

  async function save() {
    const name = nameOf(state.role), { text, disk: replaces } = current();
    const answer = replaces === undefined ? null : await post("/save", { name, text, replaces });
    if (!answer) return download(new Blob([text]), name.split("/").at(-1) ?? name);
    if (!answer.ok) return tell(await answer.text());
    draft(name).disk = text;
    takeNews(await answer.json());
    refresh();
  }

  /** @param {(answer: Response) => Promise<void>} deliver */
  async function exported(deliver) {
    const answer = await post("/export", order());
    return answer?.ok ? deliver(answer) : tell((await answer?.text()) ?? STOPPED);
  }

  const copy = (/** @type {string} */ text) => navigator.clipboard.writeText(text).then(() => tell("Copied."), () => tell("The browser does not allow copying."));
  /** @param {boolean} takesTheirs */
  function settle(takesTheirs) {
    const own = current(), newer = own.newer ?? own.text;
    Object.assign(own, { disk: newer, newer: undefined });
    area.focus();
    if (takesTheirs) editor.replace(newer);
    showControls();
  }

  /** An empty derivation starts as its goal, which is a hole. */
  async function openAnswer() {
    open({ role: "answer", marks: true, mode: state.mode === "sheet" ? "typing" : state.mode });
    if (area.value !== "") return;
    const answer = await post("/export", { ...order(), answer: null, brief: false, format: "proof", options: `${state.options} --depth 0` });
    const goal = answer?.ok ? await answer.text() : "";
    if (goal !== "" && state.role === "answer" && area.value === "") editor.replace(goal);
  }

  /** @type {Record<string, () => void>} */
  const clicks = {
    program: () => open({ role: "program", marks: false, mode: state.mode === "sheet" ? "typing" : state.mode }),
    rules: () => open({ role: "rules" }),
    answer: openAnswer,
    save,
    load: () => settle(true),
    keep: () => settle(false),
    copy: () => exported(async (answer) => copy(await answer.text())),
    download: () => exported(async (answer) => download(await answer.blob(), view?.file_name ?? "derivation")),
    "copy-command": () => copy(view?.command ?? ""),
    view: markText,
  };
  for (const [id, action] of Object.entries(clicks)) part(id).addEventListener("click", () => action());
  part("view").addEventListener("keyup", markText);
  part("system").addEventListener("change", () => {
    const system = part("system").value, isAkin = language(system) === language(state.system);
    const program = isAkin ? state.program : language(system) === language(fresh.system) ? fresh.program : (firstExample(system) ?? "program.txt");
    const isBlank = draft(program).text === "";
    open({ system, program, role: isBlank && isRules(system) ? "rules" : "program", marks: false, mode: isBlank ? "sheet" : "typing", options: isAkin ? state.options : "" });
  });
  part("example").addEventListener("change", () => {
    const program = part("example").value, system = fixed.examples.find((own) => own.name === program)?.system ?? state.system;
    open({ program, system: program === fresh.program ? fresh.system : system, role: "program", marks: false, mode: state.mode === "sheet" ? "typing" : state.mode });
  });
  for (const key of /** @type {const} */ (["mode", "brief", "options", "format"])) {
    part(key).addEventListener("input", () => {
      Object.assign(state, { [key]: key === "brief" ? part(key).checked : part(key).value });
      tell("");
      refresh();
    });
  }
  area.addEventListener("input", () => {
    Object.assign(current(), { text: area.value, cursor: area.selectionStart });
    tell("");
    refresh();
  });
  document.addEventListener("selectionchange", () => {
    if (document.activeElement !== area || area.selectionStart === current().cursor) return;
    current().cursor = area.selectionStart;
    followCursor();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  window.addEventListener("beforeunload", (event) => {
    if (Object.values(state.drafts).some((own) => own.disk !== undefined && own.disk !== own.text)) event.preventDefault();
  });

  const files = new Set([...disk.files, ...fixed.examples].map((own) => own.name).filter(isRules));
  for (const [label, names] of Object.entries({ "Built in": fixed.systems.map((own) => own.name), "Rule files": [...files] })) {
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...names.map((name) => new Option(name)));
    part("system").append(group);
  }
  takeNews(disk);
  open({});
  if (disk.files.length > 0) setTimeout(watch, PAUSE);
});
