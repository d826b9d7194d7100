// The page only passes fields to the library, and shows what comes back. The address holds them.

import { Graph } from "./graph.js";
import { Lines } from "./lines.js";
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
let edited = false; // a text has been typed in since then, so the answer is about another
let turns = []; // the stepper's moves that wait for it
let timer;
let laidOut = 0; // the width that the view was made for
let latex = "";
let graph = null;

const editors = Object.fromEntries(["rules", "work"].map((name) => [name, new Lines($("form").elements[name])]));

const isExercise = () => !["", "0", undefined].includes(fields.exercise);

// The form:

function offer(select, options) {
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
}

function fillForm() {
  const [usual] = Object.keys(site.languages);
  const lang = Object.hasOwn(site.languages, fields.lang) ? fields.lang : usual;
  const ownRules = { settings: {}, courses: [], extensions: [], stores: true };
  const { settings, courses, extensions, stores } = fields.rules ? ownRules : site.languages[lang];
  const inputs = $("form").elements;
  offer(inputs.lang, Object.entries(site.languages).map(
    ([name, { title }]) => [name, fields.rules && name === lang ? "My rules" : title],
  ));
  offer(inputs.course, [["", "none"], ...site.languages[usual].courses.map((name) => [name, name])]);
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
  $("extensions").hidden = !extensions.length;
  $("extensions").replaceChildren(...extensions.map((name) => {
    const checked = !fields.with || fields.with.split(",").includes(name);
    const label = Object.assign(document.createElement("label"), { className: "inline" });
    label.append(Object.assign(document.createElement("input"), { type: "checkbox", value: name, checked }), `with ${name}`);
    return label;
  }));
  for (const input of all("[name]:not(meta)")) {
    if (input.type === "checkbox") input.checked = Boolean(fields[input.name]);
    else input.value = input.name === "lang" ? lang : fields[input.name] ?? "";
  }
  for (const input of all("[name]:not(meta, [name=work], [name=every]), #extensions")) input.disabled = isExercise();
  document.body.classList.toggle("exercise", isExercise());
  document.body.classList.toggle("own-rules", Boolean(fields.rules) && !isExercise());
  $("rules").hidden = !fields.rules || (isExercise() && Boolean(fields.write));
  $("form").elements.program.parentElement.hidden = isExercise() && Boolean(fields.write);
  $("edit").hidden = Boolean(fields.rules);
  $("discard").hidden = $("save").hidden = !fields.rules;
  $("write").hidden = isExercise() || !(fields.rules || Object.hasOwn(site.own.languages, lang));
  showLines();
}

function showLines(lines = {}) {
  for (const [name, editor] of Object.entries(editors)) editor.show(lines[name]);
  $("work-label").textContent = fields.write ? "Your rules" : "Your trace or derivation of the program";
}

// An exercise's own inputs are disabled, so its fields stay as the link has them.
function readForm() {
  const before = fields;
  const typed = Object.fromEntries(new FormData($("form")));
  if (isExercise()) {
    fields = { ...before, every: "", ...typed };
    return;
  }
  const boxes = all("#extensions input");
  const picked = boxes.filter((box) => box.checked).map((box) => box.value);
  const extensions = !boxes.length ? before.with ?? "" : picked.length === boxes.length ? "" : picked.join() || "none";
  fields = { ...typed, view: before.view ?? "", feedback: before.feedback ?? "", with: extensions };
  const changed = (name) => fields[name] !== (before[name] ?? (name === "lang" ? fields.lang : ""));
  fields.path = Object.keys(fields).some(changed) ? "" : before.path ?? "";
}

// The address:

function hashOf(linked) {
  const parts = Object.entries(linked).filter(([, value]) => value);
  return "#" + parts.map((part) => part.map(encodeURIComponent).join("=")).join("&");
}

// Some browsers refuse to change it many times in a row.
function keepInAddress() {
  try {
    history.replaceState(null, "", hashOf(fields));
  } catch {
    setTimeout(keepInAddress, 2000);
  }
}

// What is on the page stays in the browser's history, so that Back restores it.
function openAsNext(linked) {
  history.pushState(null, "", hashOf(linked));
  open(linked);
}

function open(linked) {
  fields = { ...linked };
  turns = [];
  clearView();
  $("question").replaceChildren();
  if (isExercise() && !site["exercise-views"].includes(fields.view)) [fields.view] = site["exercise-views"];
  if (busy && !$("progress").hasAttribute("value")) python.stop();
  fillForm();
  run();
}

function openAddress() {
  const linked = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  if (Object.keys(linked).length) open(linked);
  else open(inOwnCourse(Object.values(site.examples)[0]));
}

// One of IMP's opens in the site's own course, unless it names another.
function inOwnCourse(example) {
  return { course: Object.keys(site.own.courses)[0] ?? "", ...example };
}

// Running:

async function run() {
  clearTimeout(timer);
  keepInAddress();
  showTabs();
  stale = busy;
  if (busy) return;
  setBusy(true);
  let answer;
  do {
    stale = edited = false;
    laidOut = columns();
    answer = await python.ask({ ...fields, ask: undefined, columns: String(laidOut) });
  } while (stale);
  setBusy(false);
  if (!edited || answer.stopped || answer.died || answer.unloaded) show(answer);
  if (turns.length) walk(turns.shift());
}

// A question beside the view. It resolves to nothing if it fails, or if the fields change meanwhile.
async function ask(more) {
  while (busy) await new Promise((resume) => setTimeout(resume, 50));
  setBusy(true);
  stale = edited = false;
  const answer = await python.ask({ ...fields, ...more, columns: String(columns()) });
  setBusy(false);
  if (stale) run();
  else if (turns.length) walk(turns.shift());
  else if (answer.error) showError(answer.error);
  else if (answer.stopped || answer.died || answer.unloaded) show(answer);
  else if (!edited) return answer;
}

// How many characters of a tree fit across the view.
function columns() {
  const ruler = Object.assign(document.createElement("div"), { className: "imp-fp", style: "width: 100ch" });
  const width = $("view").appendChild(ruler).offsetWidth / 100;
  ruler.remove();
  return Math.floor($("view").clientWidth / width);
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
  for (const tab of tabs) tab.hidden = isExercise() && !site["exercise-views"].includes(tab.dataset.view);
  for (const tab of tabs) tab.setAttribute("aria-selected", tab.dataset.view === view);
  const reached = tabs.find((tab) => tab.dataset.view === view) ?? tabs[0];
  for (const tab of tabs) tab.tabIndex = tab === reached ? 0 : -1;
  for (const part of all("[data-for]")) part.hidden = part.dataset.for !== view;
}

// A verdict belongs to the text that it was given for.
function clearView() {
  laidOut = 0;
  show({});
}

// In a message, but not in the source line that it quotes, backticks stand for code.
function showError(error = "") {
  $("error").hidden = !error;
  $("error").replaceChildren(...error.split(/(?<=\n)/).flatMap((line) => (/^\s*\d* \|/.test(line)
    ? Object.assign(document.createElement("span"), { className: /^\s*\|/.test(line) ? "caret" : "quoted", textContent: line })
    : line.split(/`([^`]+)`/).map((text, i) => (i % 2 ? Object.assign(document.createElement("code"), { textContent: text }) : text))
  )));
}

function show({ html = "", question = "", lines, svg, error, stopped, died, unloaded, ...rest }) {
  if (stopped) $("status").textContent = "Stopped.";
  if (died) error = `Python died (${died}).\nIt has been started again, and your text is kept.`;
  if (unloaded) error = `Python could not be loaded (${unloaded}).\nPress Run to try again.`;
  if (stopped || died) python.start();
  showError(error);
  showLines(lines);
  $("rule").replaceChildren();
  $("view").innerHTML = html; // the library has escaped every text in it
  for (const name of all("[data-step] .rule")) Object.assign(name, { tabIndex: 0, role: "button" });
  if (question) $("question").innerHTML = question;
  $("question").hidden = !$("question").innerHTML;
  graph = svg ? new Graph(svg) : null;
  if (graph) $("view").append(graph.frame);
  latex = rest.latex ?? "";
  $("copy").disabled = !latex;
  $("latex").hidden = true;
  $("back").setAttribute("aria-disabled", !fields.path);
  $("forward").setAttribute("aria-disabled", !$("view").querySelector("[data-step]"));
}

function change(more = {}) {
  readForm();
  Object.assign(fields, more);
  turns = [];
  clearView();
  run();
}

function walk(turn) {
  if (busy) return turns.push(turn);
  const steps = $("view").querySelectorAll("[data-step]").length;
  fields.path = turn(fields.path ? fields.path.split(".") : [], steps).join(".");
  run();
}

async function showRule(name) {
  const answer = await ask({ ask: "rule", rule: name.textContent, choice: name.closest("[data-step]").dataset.step });
  if (!answer) return;
  $("rule").innerHTML = answer.html;
  $("rule").scrollIntoView({ block: "nearest" });
}

function withRules(rules) {
  openAsNext({ ...fields, rules, path: "", write: "", view: "rules" });
}

const forward = (choice) => walk((path, steps) => (steps ? [...path, choice] : path));
const back = () => walk((path) => path.slice(0, -1));

async function copy(what, text) {
  try {
    await navigator.clipboard.writeText(text);
    $("status").textContent = `The ${what} is copied.`;
  } catch {
    Object.assign($("latex"), { hidden: false, value: text }).select();
    $("status").textContent = `The ${what} is selected: copy it with Ctrl+C.`;
  }
}

// Events:

$("form").onsubmit = (event) => {
  event.preventDefault();
  change();
  if (event.submitter?.id === "run") $("tabs").scrollIntoView({ block: "nearest" }); // on a phone
};
document.onchange = ({ target }) => {
  if (target.id === "examples" && target.value) {
    openAsNext(inOwnCourse(site.examples[target.value]));
    target.value = "";
  } else if (target.name === "lang") {
    const { program = "", work = "", view = "", set = "", course = "", require = "" } = fields;
    openAsNext({ program, work, view, set, course, require, lang: target.value });
  } else if (target.form && target.matches("select, [type=checkbox]")) {
    change();
  }
};
document.onkeydown = (event) => {
  const turn = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return change();
  if (event.key === "Enter" && event.target.matches(".rule")) return showRule(event.target);
  if (event.key === "Escape" && busy) return $("stop").click();
  if (!turn || event.altKey || event.target.matches("textarea, input, select")) return;
  if (event.target.matches("[role=tab]")) {
    const tabs = all("[role=tab]:not([hidden])");
    const next = tabs.at((tabs.indexOf(event.target) + turn) % tabs.length);
    next.focus();
    next.click();
  } else if (fields.view === "steps") {
    turn > 0 ? forward(0) : back();
  }
};
$("tabs").onclick = ({ target, detail: clicks }) => {
  if (!target.dataset.view) return;
  change({ view: target.dataset.view });
  if (clicks && fields.view === "steps") $("forward").focus(); // so that the arrow keys step
};
document.oninput = ({ target }) => {
  if (!target.form || !target.matches("textarea, input:not([type])")) return;
  readForm();
  keepInAddress();
  edited = true;
  turns = [];
  clearTimeout(timer);
  clearView();
  if (!busy) $("status").textContent = "Changed: press Run, or Ctrl+Enter.";
  if (target.name === "rules" && fields.view === "rules") timer = setTimeout(run, 500);
};
onresize = () => {
  if (!laidOut || ["graph", "check"].includes(fields.view)) return;
  clearTimeout(timer);
  timer = setTimeout(() => laidOut && columns() !== laidOut && run(), 300);
};
$("edit").onclick = async () => {
  const answer = await ask({ ask: "text" });
  if (answer) withRules(answer.rules);
  else if ($("error").hidden) $("status").textContent = "Something changed meanwhile: press that again.";
};
$("discard").onclick = () => withRules("");
$("load").onclick = () => $("file").click();
$("file").onchange = async ({ target }) => {
  const text = await target.files[0]?.text();
  if (text?.trim()) withRules(text);
  else showError("That file is empty.");
  target.value = "";
};
$("save").onclick = () => {
  const href = "data:text/plain;charset=utf-8," + encodeURIComponent(fields.rules);
  Object.assign(document.createElement("a"), { href, download: "language.rules" }).click();
};
$("view").onclick = (event) => {
  const { target } = event;
  if (target.closest("[data-step] .rule")) {
    event.preventDefault(); // it would fold the tree
    return showRule(target.closest(".rule"));
  }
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
  turns = [];
  python.stop();
  $("run").focus();
};
for (const button of all("[data-zoom]")) button.onclick = () => graph?.zoom(Number(button.dataset.zoom));
$("copy").onclick = () => copy("LaTeX", latex);
$("share").onclick = async () => {
  readForm();
  const exercise = { ...fields, work: "", path: "", view: "", exercise: "1" };
  if (!(await ask(exercise))) return;
  await copy("link", new URL(hashOf(exercise), location).href);
  if (fields.write) $("status").textContent += " A student who reads it can find the model rules.";
};
onhashchange = openAddress;

$("progress").value = 0;
$("limits").textContent = site.limits;
$("examples").append(...Object.keys(site.examples).map((name) => new Option(name, name)));
openAddress();
