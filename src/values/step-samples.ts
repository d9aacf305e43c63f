export const PER_STEP_CHOICES = ['first', 'last', 'min', 'max'] as const;
export type PerStep = (typeof PER_STEP_CHOICES)[number];

/** A number as it was read. The value is undefined if it could not be read. */
export interface Candidate {
  value: number | undefined;
  printed: string;
}

/** `--per-step`: keeps one number for each name until the step ends. */
export class StepSamples<Name> {
  private readonly which: PerStep;
  private readonly kept = new Map<Name, Candidate>();

  constructor(which: PerStep) {
    this.which = which;
  }

  offer(name: Name, candidate: Candidate): void {
    const kept = this.kept.get(name);
    if (!kept || this.replaces(candidate.value, kept.value)) this.kept.set(name, candidate);
  }

  forget(name: Name): void {
    this.kept.delete(name);
  }

  /** Returns what the step came to, and begins the next. */
  end(): [Name, Candidate][] {
    const samples = [...this.kept];
    this.kept.clear();
    return samples;
  }

  private replaces(value: number | undefined, kept: number | undefined): boolean {
    if (Number.isNaN(kept) || Number.isNaN(value)) return !Number.isNaN(kept);
    if (this.which === 'first' || this.which === 'last') return this.which === 'last';
    // A number that cannot be read may be the extreme.
    if (kept === undefined || value === undefined) return kept !== undefined;
    return this.which === 'min' ? value < kept : value > kept;
  }
}
