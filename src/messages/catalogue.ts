import type { Message } from './message.ts';
import { OPTION_MESSAGES } from './options.ts';
import { RUN_MESSAGES } from './run.ts';
import { VALUE_MESSAGES } from './values.ts';

/** Every warning and hint, by its code. Scripts depend on the codes, and docs/messages.md has a row for each. */
export const MESSAGES = { ...OPTION_MESSAGES, ...RUN_MESSAGES, ...VALUE_MESSAGES };

type Code = keyof typeof MESSAGES;

/** Something that the user should hear of: a code, with the facts that its words need. */
export type Notice = {
  [C in Code]: { code: C } & ((typeof MESSAGES)[C] extends Message<infer Facts> ? Facts : never);
}[Code];

/** Turns notices into words, and says each once, however often it is raised. */
export class Notices {
  /** What has been said, in order. */
  readonly said: { notice: Notice; text: string }[] = [];
  private readonly subjects = new Set<string>();
  private readonly say: (level: Message<Notice>['level'], text: string) => void;

  constructor(say: Notices['say']) {
    this.say = say;
  }

  raise(notice: Notice | undefined): void {
    if (!notice) return;
    const { level, words, oncePer } = MESSAGES[notice.code] as Message<Notice>;
    const subject = `${notice.code} ${oncePer ? notice[oncePer] : words(notice)}`;
    if (this.subjects.has(subject)) return;
    const text = words(notice);
    this.subjects.add(subject);
    this.said.push({ notice, text });
    this.say(level, text);
  }
}
