import type { Survey, SurveyReader } from '../values/list/survey.ts';
import type { Sampler } from '../values/sampler.ts';
import type { ConditionTester } from './condition-tester.ts';

/** Logs with a date in their names come and go for as long as a run lasts. */
const MAX_LOGS = 4096;

/** What finds the values in the lines of one log. */
export interface ValueReaders {
  sampler: Sampler | undefined;
  surveyReader: SurveyReader | undefined;
}

/** A log keeps its readers when its file is renamed or emptied, so that a table goes on without its header. */
export class LogReaders {
  private readonly byLog = new Map<string, ValueReaders>();
  private readonly tester: ConditionTester | undefined;
  private readonly survey: Survey | undefined;

  constructor(tester: ConditionTester | undefined, survey: Survey | undefined) {
    this.tester = tester;
    this.survey = survey;
  }

  /** `log` is undefined for a stream. */
  of(log: string | undefined): ValueReaders {
    const known = log === undefined ? undefined : this.byLog.get(log);
    if (known) return known;
    const readers = { sampler: this.tester?.newSampler(), surveyReader: this.survey?.newReader() };
    if (log !== undefined) this.byLog.set(log, readers);
    const [oldest] = this.byLog.keys();
    if (oldest !== undefined && this.byLog.size > MAX_LOGS) this.byLog.delete(oldest);
    return readers;
  }
}
