// The page only passes fields to the library, and shows what comes back. The address holds them.

import { Python } from "./python.js";

const $ = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const site = await (await fetch("site.json")).json();
const python = new Python((done, doing) => {
  $("progress").value = done;
  if (done === 1) $("progress").removeAttribute("value");
  if (busy) $("status").textContent = doing || "Running…";
});

let fields = {};
let busy = false;
let stale = false; // the fields have changed since the request that is under way
let latex = "";

// The form:

function offer(select, options) {
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
}

function fillForm() {
  const [usual] = Object.keys(site.languages);
  const lang = Object.hasOwn(site.languages, fields.lang) ? fields.lang : usual;
  const { settings, courses, stores } = site.languages[lang];
  const inputs = $("form").elements;
  offer(inputs.course, [["", "none"], ...courses.map((name) => [name, name])]);
  $("course").hidden = !courses.length;
  $("store").hidden = !stores;
  $("more").hidden = !Object.keys(settings).length;
  $("settings").replaceChildren(...Object.entries(settings).map(([name, values]) => {
    const label = Object.assign(document.createElement("label"), { textContent: name });
    const select = label.appendChild(Object.assign(document.createElement("select"), { name }));
    offer(select, [["", "default"], ...values.map((value) => [value, value])]);
    $("more").open ||= Boolean(fields[name]);
    return label;
  }));
  for (const input of all("[name]:not(meta)")) {
    if (input.type === "checkbox") input.checked = Boolean(fields[input.name]);
    else input.value = input.name === "lang" ? lang : fields[input.name] ?? "";
  }
}

function readForm() {
  const before = fields;
  fields = { ...Object.fromEntries(new FormData($("form"))), view: before.view ?? "" };
  const changed = (name) => fields[name] !== (before[name] ?? (name === "lang" ? fields.lang : ""));
  fields.path = Object.keys(fields).some(changed) ? "" : before.path ?? "";
}

// The address:

function save() {
  const parts = Object.entries(fields).filter(([, value]) => value);
  history.replaceState(null, "", "#" + parts.map((part) => part.map(encodeURIComponent).join("=")).join("&"));
}

function open(linked) {
  fields = { ...linked };
  if (busy && !$("progress").hasAttribute("value")) python.stop();
  fillForm();
  run();
}

function openAddress() {
  const linked = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  open(Object.keys(linked).length ? linked : Object.values(site.examples)[0]);
}

// Running:

async function run() {
  save();
  showTabs();
  stale = busy;
  if (busy) return;
  setBusy(true);
  let answer;
  do {
    stale = false;
    answer = await python.ask(fields);
  } while (stale);
  setBusy(false);
  show(answer);
}

function setBusy(value) {
  busy = value;
  $("stop").disabled = !busy;
  $("progress").hidden = !busy;
  $("view").setAttribute("aria-busy", busy);
  $("status").textContent = busy ? "Running…" : "";
}

function showTabs() {
  const view = fields.view || "result";
  const tabs = all("[role=tab]");
  for (const tab of tabs) tab.setAttribute("aria-selected", tab.dataset.view === view);
  const reached = tabs.find((tab) => tab.dataset.view === view) ?? tabs[0];
  for (const tab of tabs) tab.tabIndex = tab === reached ? 0 : -1;
  for (const part of all("[data-for]")) part.hidden = part.dataset.for !== view;
}

function show({ html = "", svg, error, stopped, died, unloaded, ...rest }) {
  if (stopped) $("status").textContent = "Stopped.";
  if (died) error = `Python died (${died}).\nIt has been started again, and your text is kept.`;
  if (unloaded) error = `Python could not be loaded (${unloaded}).\nPress Run to try again.`;
  if (stopped || died) python.start();
  $("error").hidden = !error;
  $("error").textContent = error ?? "";
  $("view").innerHTML = html; // the library has escaped every text in it
  if (svg) {
    const src = "data:image/svg+xml," + encodeURIComponent(svg);
    $("view").append(Object.assign(new Image(), { src, alt: "The reduction graph" }));
  }
  latex = rest.latex ?? "";
  $("copy").disabled = !latex;
  $("latex").hidden = true;
  $("back").setAttribute("aria-disabled", !fields.path);
  $("forward").setAttribute("aria-disabled", !$("view").querySelector("[data-step]"));
}

function change(more = {}) {
  readForm();
  Object.assign(fields, more);
  run();
}

function walk(turn) {
  if (busy) return;
  const steps = $("view").querySelectorAll("[data-step]").length;
  const shown = fields.path ?? "";
  readForm();
  const path = fields.path ? fields.path.split(".") : [];
  if (fields.path === shown) fields.path = turn(path, steps).join(".");
  run();
}

const forward = (choice) => walk((path, steps) => (steps ? [...path, choice] : path));
const back = () => walk((path) => path.slice(0, -1));

// Events:

$("form").onsubmit = (event) => {
  event.preventDefault();
  change();
};
document.onchange = ({ target }) => {
  if (target.id === "examples" && target.value) {
    open(site.examples[target.value]);
  } else if (target.name === "lang") {
    const { program, work, view = "" } = { ...fields, ...Object.fromEntries(new FormData($("form"))) };
    open({ program, work, view, set: $("form").elements.set.value, lang: target.value });
  } else if (target.name && target.matches("select, [type=checkbox]")) {
    change();
  }
};
document.onkeydown = (event) => {
  const turn = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return change();
  if (event.key === "Escape" && busy) return $("stop").click();
  if (!turn || event.altKey || event.target.matches("textarea, input, select")) return;
  if (event.target.matches("[role=tab]")) {
    const tabs = all("[role=tab]");
    const next = tabs.at((tabs.indexOf(event.target) + turn) % tabs.length);
    next.focus();
    next.click();
  } else if (fields.view === "steps") {
    turn > 0 ? forward(0) : back();
  }
};
$("tabs").onclick = ({ target }) => target.dataset.view && change({ view: target.dataset.view });
$("view").onclick = ({ target }) => {
  if (target.matches("img")) target.classList.toggle("whole");
  const choice = target.closest("[data-choice]")?.dataset.choice;
  if (choice === undefined) return;
  forward(choice);
  $("forward").focus();
};
$("forward").onclick = () => forward(0);
$("back").onclick = back;
$("restart").onclick = () => change({ path: "" });
$("stop").onclick = () => {
  stale = false;
  python.stop();
  $("run").focus();
};
$("copy").onclick = async () => {
  try {
    await navigator.clipboard.writeText(latex);
    $("status").textContent = "The LaTeX is copied.";
  } catch {
    Object.assign($("latex"), { hidden: false, value: latex }).select();
    $("status").textContent = "The LaTeX is selected: copy it with Ctrl+C.";
  }
};
onhashchange = openAddress;

$("progress").value = 0;
$("limits").textContent = site.limits;
$("examples").append(...Object.keys(site.examples).map((name) => new Option(name, name)));
offer($("form").elements.lang, Object.entries(site.languages).map(([name, { title }]) => [name, title]));
openAddress();
