import type { Notices } from '../../messages/catalogue.ts';
import type { Unbuffering } from '../../messages/run.ts';
import type { Plan } from '../../plan.ts';
import type { Feed } from '../feed.ts';

/** C and Perl write to a pipe in multiples of this. */
const STDIO_BLOCK_BYTES = 4096;

/** Notices that a command may be holding its lines back. */
export class BufferingHints {
  private readonly notices: Notices;
  private readonly cure: Unbuffering;

  constructor({ target, leaveRunning }: Plan, notices: Notices, hasTerminals: boolean) {
    this.notices = notices;
    if (!hasTerminals || leaveRunning) this.cure = 'flush';
    else this.cure = target.kind === 'command' ? 'pty' : 'wrap';
  }

  atQuiet({ parts, bytesRead }: Feed): void {
    if (parts.kind === 'pipe' && bytesRead % STDIO_BLOCK_BYTES === 0) {
      this.notices.raise({ code: 'block-buffered', cure: this.cure });
    }
  }

  /** A command that has written to a watched file is not stuck, and one whose stdout has closed has nothing held back. */
  atSilence(feeds: Feed[]): void {
    const main = feeds.find(({ parts }) => parts.name === 'stdout' || parts.name === 'stdin');
    if (!main?.parts.watched || main.parts.kind === 'terminal' || main.bytesRead > 0 || main.parts.source.hasFinished)
      return;
    if (feeds.some(({ parts, bytesRead }) => parts.kind === 'file' && bytesRead > 0)) return;
    this.notices.raise({ code: 'no-output', source: main.parts.name, cure: this.cure });
  }
}
