// Building the page. Whatever comes from the script is appended as a string, which the browser never reads as markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */
/** @typedef {Node | string} Child */
/** @typedef {(index: number) => void} OnPick Goes to the step at this index. */

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @template {Element} T @param {T} node @param {Attributes} attributes @param {Child[]} children */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) node.append(child);
  return node;
}

/** @param {string} text @param {number} most */
function shorten(text, most) {
  const characters = [...text];
  return characters.length > most ? characters.slice(0, most - 1).join("") + "…" : text;
}

/**
 * `shorten`, except that a list keeps its end, where its latest items are.
 * @param {string} text
 * @param {number} most
 */
function shortenList(text, most) {
  if ([...text].length <= most || !/^\[[^[]*\]$/.test(text)) return shorten(text, most);
  const tails = [...text.matchAll(/, /g)].map(({ index }) => `[…${text.slice(index)}`);
  return tails.find((tail) => [...tail].length <= most) ?? shorten(text, most);
}

/**
 * How many cells of a monospaced font a text takes. East Asian characters and emoji take about two.
 * @param {string} text
 */
const cells = (text) => [...text].reduce((sum, character) => sum + (character.codePointAt(0) < 0x2e80 ? 1 : 2), 0);

/**
 * A step's value, with a label in place of each record.
 * @param {Step} step
 */
const labelOf = (step) => step.label ?? step.value;

const HUES = [215, 32, 145, 285, 185, 335, 55, 250, 100, 10];

/**
 * A function that gives the style for the colour of a step's element, which it keeps through the whole pipeline.
 * @param {Step[]} steps
 * @returns {(step: Step) => string}
 */
function colours(steps) {
  const elements = new Set(steps.map((step) => step.element).filter((element) => element !== undefined));
  const hues = new Map([...elements].map((element, at) => [element, HUES[at % HUES.length]]));
  return (step) => `--hue: ${hues.get(step.element) ?? 0}`;
}

/** @param {Step} step */
const isPrint = (step) => step.kind.startsWith("print");

/**
 * Scrolls `panel`, and nothing around it, so that `node` can be seen.
 * @param {Element} node
 * @param {Element} panel
 */
function reveal(node, panel) {
  const [inner, outer] = [node.getBoundingClientRect(), panel.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) panel.scrollTop += inner.top - outer.top - outer.height / 3;
}

