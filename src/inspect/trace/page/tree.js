// A parallel reduction as a tree: parts appear as they are split off, and fill with their results from the leaves up.

class Tree {
  static title = "Parts";
  static lanes = 0;

  /** @param {Step[]} steps */
  static suits(steps) {
    return steps.some((step) => step.parts);
  }

  /** @param {Element} element @param {Pipeline} pipeline @param {Step[]} steps @param {OnPick} onPick */
  constructor(element, { parts }, steps, onPick) {
    this.element = element;
    this.parts = parts;
    this.steps = steps.filter((step) => step.parts);
    const workers = [...new Set(steps.map((step) => step.worker))];
    /** @param {Step} step */
    this.colour = (step) => `--hue: ${HUES[workers.indexOf(step.worker) % HUES.length]}`;
    this.boxes = parts.map((_, at) => {
      const box = html("div", { class: "part" });
      box.addEventListener("click", () => onPick(this.steps.findLast((step) => step.parts.includes(at))?.index ?? steps[0].index));
      return box;
    });
    /** @type {HTMLElement[]} */
    this.branches = [];
    const leaves = parts.filter((_, at) => !parts.some((part) => part.whole === at)).length;
    const share = element.clientWidth / parseFloat(getComputedStyle(element).fontSize) / leaves;
    element.replaceChildren(html("div", { class: `tree ${share < 5 ? "tall" : "wide"}` }, this.branch(0)));
  }

  /** @param {number} at @returns {HTMLElement} */
  branch(at) {
    const children = [...this.parts.keys()].filter((child) => this.parts[child].whole === at).map((child) => this.branch(child));
    const below = children.length ? fill(html("div"), { class: "halves" }, children) : "";
    const leaves = children.reduce((sum, child) => sum + Number(child.style.flexGrow), 0) || 1;
    return this.branches[at] = html("div", { class: "branch", style: `flex-grow: ${leaves}` }, this.boxes[at], below);
  }

  /** @param {number} index */
  show(index) {
    const past = this.steps.filter((step) => step.index <= index);
    this.parts.forEach(({ label, cut }, at) => {
      const own = past.filter((step) => step.parts.includes(at));
      const ending = own.findLast((step) => step.kind !== "split");
      const isLeaf = ending?.kind === "leaf";
      const result = ending && (labelOf(ending) ?? "done");
      const note = isLeaf ? ending.worker : cut && ending ? "not all parts are shown" : ending ? "combined" : "";
      this.branches[at].classList.toggle("later", at > 0 && !own.length);
      const classes = ["part", isLeaf && "leaf", ending && "done", own.at(-1)?.index === index && "now"];
      fill(this.boxes[at], { class: classes.filter(Boolean).join(" "), style: isLeaf ? this.colour(ending) : "", title: ending?.text ?? label }, []);
      this.boxes[at].replaceChildren(html("code", {}, label), html("b", {}, result ? `→ ${shortenList(result, 44)}` : ""), html("small", {}, note));
    });
    const current = this.element.querySelector(".now");
    if (current) reveal(current, this.element);
  }
}

