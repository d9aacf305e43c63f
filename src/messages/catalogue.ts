import type { Level, Message } from './message.ts';
import { OPTION_MESSAGES } from './options.ts';
import { RUN_MESSAGES } from './run.ts';
import { VALUE_MESSAGES } from './values.ts';

/** Every warning and hint, by its code. Scripts depend on the codes, and docs/messages.md has a row for each. */
export const MESSAGES = { ...OPTION_MESSAGES, ...RUN_MESSAGES, ...VALUE_MESSAGES };

export type Code = keyof typeof MESSAGES;

/** Something that the user should hear of: a code, with the facts that its words need. */
export type Notice = {
  [C in Code]: { code: C } & ((typeof MESSAGES)[C] extends Message<infer Facts> ? Facts : never);
}[Code];

export interface Said {
  notice: Notice;
  text: string;
  /** What it counts as. A warning that was raised only in a forecast counts as a hint. */
  level: Level;
}

/** Turns notices into words, and says each once, however often it is raised. */
export class Notices {
  private readonly bySubject = new Map<string, Said>();
  private readonly say: (level: Level, text: string) => void;
  private allowed: Code[] = [];
  private isForecasting = false;
  private isMuted = false;

  constructor(say: Notices['say']) {
    this.say = say;
  }

  /** What has been said, in order. */
  get said(): Said[] {
    return [...this.bySubject.values()];
  }

  /** The codes of the warnings so far, each once. These are what `--strict` counts. */
  get warnings(): Code[] {
    return [...new Set(this.said.filter(({ level }) => level === 'warning').map(({ notice }) => notice.code))];
  }

  /** From here on, these are neither said nor counted. */
  allow(codes: Code[]): void {
    this.allowed = codes;
  }

  raise(notice: Notice | undefined): void {
    if (!notice || this.isMuted || this.allowed.includes(notice.code)) return;
    const { level: usualLevel, isOnlyAHint, words, oncePer } = MESSAGES[notice.code] as Message<Notice>;
    const level = isOnlyAHint?.(notice) ? 'hint' : usualLevel;
    const subject = `${notice.code} ${oncePer ? notice[oncePer] : words(notice)}`;
    let said = this.bySubject.get(subject);
    if (!said) {
      said = { notice, text: words(notice), level: 'hint' };
      this.bySubject.set(subject, said);
      this.say(level, said.text);
    }
    if (!this.isForecasting) said.level = level;
  }

  /**
   * Runs a check of what would be wrong if the run ended now. Its warnings are said at once, but count only if they are
   * raised again later, since a name that has no sample after a minute may well get one after two.
   */
  forecast(check: () => void): void {
    this.isForecasting = true;
    check();
    this.isForecasting = false;
  }

  /** Drops whatever this work raises. */
  muted<T>(work: () => T): T {
    this.isMuted = true;
    const result = work();
    this.isMuted = false;
    return result;
  }
}
