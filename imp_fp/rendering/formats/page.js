const rows = document.querySelectorAll(".imp-fp tbody tr");
let at = -1;
function show(row) {
  rows[at]?.classList.remove("current");
  at = row;
  rows[at]?.classList.add("current");
  rows[at]?.scrollIntoView({ block: "nearest" });
}
document.addEventListener("keydown", (event) => {
  const next = Math.min(at + 1, rows.length - 1), previous = Math.max(at - 1, 0);
  const row = {
    ArrowRight: next, ArrowDown: next, ArrowLeft: previous, ArrowUp: previous,
    Home: 0, End: rows.length - 1, Escape: -1,
  }[event.key];
  if (row === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(row);
});
rows.forEach((row, i) => row.addEventListener("click", () => show(i)));
