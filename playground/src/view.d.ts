// `leat::inspect::VIEW_SCRIPT`, which the build takes from the engine.

declare module "*/view.js" {
  export interface TraceView {
    root: HTMLElement;
    steps: Step[];
    /** How many steps have happened. */
    position: number;
    spanOf(step: Step): Span | null | undefined;
    destroy(): void;
  }

  export function showTrace(element: Element, trace: Trace, options: { step: number; onStep(): void }): TraceView;
}
