export const PER_STEP_CHOICES = ['first', 'last', 'min', 'max'] as const;
export type PerStep = (typeof PER_STEP_CHOICES)[number];

/** What one name has come to in a step. */
export interface Kept<Name> {
  name: Name;
  /** Undefined if it could not be read. */
  value: number | undefined;
  printed: string;
  step: number;
}

/** `--per-step`: keeps one number for each name until the step ends. */
export class StepSamples<Name> {
  private readonly which: PerStep;
  /** The entries are used again, since filling a map anew at each step is slow. */
  private readonly byName = new Map<Name, Kept<Name>>();
  private inStep: Kept<Name>[] = [];
  private step = 0;

  constructor(which: PerStep) {
    this.which = which;
  }

  offer(name: Name, value: number | undefined, printed: string): void {
    const kept = this.byName.get(name) ?? this.add(name);
    if (kept.step !== this.step) this.inStep.push(kept);
    else if (!this.replaces(value, kept.value)) return;
    kept.value = value;
    kept.printed = printed;
    kept.step = this.step;
  }

  /** If it came in this step, it now counts as unreadable. */
  forget(name: Name): void {
    const kept = this.byName.get(name);
    if (kept) kept.value = undefined;
    this.byName.delete(name);
  }

  /** Returns what the step came to, which holds until the next offer, and begins the next step. */
  end(): Kept<Name>[] {
    const { inStep } = this;
    this.inStep = [];
    this.step++;
    return inStep;
  }

  private add(name: Name): Kept<Name> {
    const kept = { name, value: undefined, printed: '', step: -1 };
    this.byName.set(name, kept);
    return kept;
  }

  private replaces(value: number | undefined, kept: number | undefined): boolean {
    if (Number.isNaN(kept) || Number.isNaN(value)) return !Number.isNaN(kept);
    if (this.which === 'first' || this.which === 'last') return this.which === 'last';
    // A number that cannot be read may be the extreme.
    if (kept === undefined || value === undefined) return kept !== undefined;
    return this.which === 'min' ? value < kept : value > kept;
  }
}
