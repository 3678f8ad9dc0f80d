// The groups of a collector as boxes within boxes, which fill as the elements arrive.

/**
 * @typedef {object} Group
 * @property {Map<string, Group>} groups
 * @property {{step: Step, isRefused: boolean}[]} [members]
 * @property {Step} [holds] The latest step that says what it holds.
 * @property {boolean} [isNow]
 */

class Groups {
  static title = "Groups";
  /** The height that it leaves to the lanes of the diagram. */
  static lanes = 270;

  /** @param {Step[]} steps */
  static suits(steps) {
    return steps.some((step) => step.keys);
  }

  /** @param {Element} element @param {Pipeline} _pipeline @param {Step[]} steps */
  constructor(element, _pipeline, steps) {
    this.element = element;
    this.steps = steps;
    this.colour = colours(steps);
  }

  /** @param {number} index */
  show(index) {
    /** @type {Group} */
    const root = { groups: new Map() };
    const elements = new Map();
    for (const step of this.steps.filter((it) => it.index <= index)) {
      if (step.kind === "arrive" || step.kind === "map") elements.set(step.walk, step);
      if (!step.keys) continue;
      const group = step.keys.reduce((outer, key) => {
        if (!outer.groups.has(key)) outer.groups.set(key, { groups: new Map(), members: [] });
        return outer.groups.get(key);
      }, root);
      group.isNow = step.index === index;
      if (step.kind === "accumulate") group.holds = step;
      if (step.kind === "accumulate" || step.kind === "duplicate") {
        group.members.push({ step: elements.get(step.walk), isRefused: step.kind === "duplicate" });
      }
    }
    this.element.replaceChildren(this.boxes(root));
    const current = this.element.querySelector(".now");
    if (current) reveal(current, this.element);
  }

  /** @param {Group} group @returns {HTMLElement} */
  boxes({ groups }) {
    return fill(html("div"), { class: "groups" }, [...groups].map(([key, group]) => this.box(key, group)));
  }

  /** @param {string} key @param {Group} group */
  box(key, group) {
    /** @param {Group["members"][number]} member */
    const chip = ({ step, isRefused }) =>
      html("span", { class: `chip ${isRefused ? "refused" : ""}`, style: this.colour(step), title: step.value }, shorten(labelOf(step), 16));
    const members = group.members.filter(({ step }) => step);
    const state = group.holds && labelOf(group.holds);
    // A list of just these members would say the same again.
    const isNews = state && state !== `[${members.map(({ step }) => labelOf(step)).join(", ")}]`;
    return html("div", { class: `group ${group.isNow ? "now" : ""}` },
      html("code", { class: "key" }, key),
      group.groups.size ? this.boxes(group) : fill(html("div"), { class: "members" }, members.map(chip)),
      isNews ? html("code", { class: "total", title: group.holds.value }, `→ ${shorten(state, 60)}`) : "");
  }
}

