// Line numbers beside a textarea. The lines that an error or a finding is about stand out.

export class Lines {
  #area;
  #numbers = Object.assign(document.createElement("div"), { className: "numbers", ariaHidden: "true" });

  constructor(area) {
    const frame = Object.assign(document.createElement("div"), { className: "editor" });
    this.#area = area;
    area.replaceWith(frame);
    frame.append(this.#numbers, area);
    area.addEventListener("scroll", () => (this.#numbers.scrollTop = area.scrollTop));
  }

  show(marked = []) {
    this.#numbers.replaceChildren(...this.#area.value.split("\n").map((_, i) => Object.assign(
      document.createElement("div"), { textContent: i + 1, className: marked.includes(i + 1) ? "marked" : "" },
    )));
    if (document.activeElement !== this.#area) this.#numbers.querySelector(".marked") && this.#reveal(marked[0]);
    this.#numbers.scrollTop = this.#area.scrollTop;
  }

  #reveal(line) {
    this.#area.scrollTop = this.#numbers.children[line - 1].offsetTop - this.#area.clientHeight / 2;
  }
}
