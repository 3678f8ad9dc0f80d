// The list of lessons and exercises, and how far the learner has come.

import { linkTo } from "./address.ts";
import { byId, element, fill } from "./dom.ts";
import type { CourseFiles, Unit } from "./protocol.ts";
import { load, save } from "./storage.ts";

interface Progress {
  /** The text as the learner left it. */
  text: string;
  done: boolean;
  /** How many hints have been shown. */
  hints: number;
}

export class Course {
  constructor(
    readonly files: CourseFiles,
    readonly units: Unit[],
  ) {
    this.showCount();
  }

  find(wanted: string): Unit | undefined {
    return this.units.find((unit) => unit.name === wanted) ?? this.units.find((unit) => unit.id === wanted);
  }

  progress(unit: Unit): Progress {
    return load(this.keyOf(unit), { text: unit.text, done: false, hints: 0 });
  }

  record(unit: Unit, change: Partial<Progress>): void {
    save(this.keyOf(unit), change);
    if (change.done) this.showCount();
  }

  /** Opens the list, at the first unit that is not done unless there is a `current` one. */
  showList(current?: Unit): void {
    const chosen = current ?? this.units.find((unit) => !this.progress(unit).done) ?? this.units[0];
    const item = (unit: Unit): HTMLElement => {
      const { done } = this.progress(unit);
      return element("li", { class: unit.exercise ? "exercise" : "lesson" },
        element("a", { href: linkTo({ lesson: unit.name }), "aria-current": String(unit === chosen) },
          element("span", { class: done ? "tick done" : "tick", role: "img", "aria-label": done ? "done" : "not done" }, done && "✓"),
          element("span", { class: "id" }, unit.id),
          element("span", { class: "title" }, unit.title),
          element("span", { class: "kind" }, unit.exercise ? "exercise" : "lesson")));
    };
    fill(byId("units"), ...this.units.map(item));
    byId<HTMLDialogElement>("course-dialog").showModal();
    byId("units").querySelector<HTMLElement>("[aria-current=true]")?.focus();
  }

  private showCount(): void {
    byId("course-count").textContent = `${this.units.filter((unit) => this.progress(unit).done).length}/${this.units.length}`;
  }

  /** Lecturers' courses on one server share its storage, so each goes by the folder that it is served from. */
  private keyOf(unit: Unit): string {
    return `course${this.files ? new URL(".", location.href).pathname : "/"}${unit.name}`;
  }
}
