// A picture that opens whole in its frame, or at its top if it could not be read whole. The wheel
// or two fingers zoom it, and it can be dragged.

const LARGEST = 4; // times its own size
const READABLE = 0.7;

export class Graph {
  frame = Object.assign(document.createElement("div"), { className: "graph" });
  #image;
  #scale = 1; // times the size at which it is whole
  #x = 0; // how far its centre is from the frame's
  #y = 0;
  #pointers = new Map();

  constructor(svg) {
    const src = "data:image/svg+xml," + encodeURIComponent(svg);
    this.#image = Object.assign(new Image(), { src, alt: "The reduction graph", draggable: false });
    this.frame.append(this.#image);
    this.#image.onload = () => {
      this.#scale = Math.max((READABLE * this.#image.naturalWidth) / (this.#image.offsetWidth || Infinity), 1);
      this.#place(0, Infinity);
    };
    this.frame.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event);
    };
    this.frame.onpointerdown = (event) => {
      this.frame.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    };
    this.frame.onpointermove = (event) => this.#move(event);
    this.frame.onpointerup = this.frame.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
  }

  // The point `around` stays where it is. A factor of 0 shows the whole graph.
  zoom(factor, around) {
    const box = this.frame.getBoundingClientRect();
    const x = around ? around.clientX - box.x - box.width / 2 : 0;
    const y = around ? around.clientY - box.y - box.height / 2 : 0;
    const largest = (LARGEST * this.#image.naturalWidth) / this.#image.offsetWidth;
    const scale = Math.min(Math.max(this.#scale * factor, 1), largest);
    const grown = scale / this.#scale;
    this.#scale = scale;
    this.#place(x + (this.#x - x) * grown, y + (this.#y - y) * grown);
  }

  #move(now) {
    const before = this.#pointers.get(now.pointerId);
    if (!before) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== before);
    const distance = (from) => Math.hypot(from.clientX - other.clientX, from.clientY - other.clientY) || 1;
    this.#pointers.set(now.pointerId, now);
    if (other) this.zoom(distance(now) / distance(before), other);
    else this.#place(this.#x + now.clientX - before.clientX, this.#y + now.clientY - before.clientY);
  }

  // It cannot be dragged out of sight.
  #place(x, y) {
    const within = (at, size, room) => {
      const most = Math.max(size * this.#scale - room, 0) / 2;
      return this.#scale === 1 ? 0 : Math.min(Math.max(at, -most), most);
    };
    this.#x = within(x, this.#image.offsetWidth, this.frame.clientWidth);
    this.#y = within(y, this.#image.offsetHeight, this.frame.clientHeight);
    this.#image.style.transform = `translate(${this.#x}px, ${this.#y}px) scale(${this.#scale})`;
    this.frame.classList.toggle("zoomed", this.#scale > 1);
  }
}
