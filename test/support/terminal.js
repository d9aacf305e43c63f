import { closeSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import koffi from 'koffi';
import { openPty } from '../../src/process/posix/pty.ts';
import { until } from './sandbox.js';

const PROMPT = 'ready$ ';

/** An interactive bash on a pseudo-terminal, as a person would have it. Linux only. */
export async function openShell(box) {
  const { readFd, writeFd } = openPty(koffi, -1);
  const shell = box.spawn('setsid', ['--ctty', 'sh', '-c', 'stty sane; exec bash --norc --noediting +o history -i'], {
    detached: false,
    stdio: [writeFd, writeFd, writeFd],
    env: { PS1: PROMPT, TERM: 'xterm' },
  });
  closeSync(writeFd);
  let screen = '';
  let everything = '';
  const master = new ReadStream(readFd).setEncoding('utf8').on('error', () => {});
  master.on('data', (text) => {
    screen += text;
    everything += text;
  });

  const terminal = {
    press: (keys) => writeSync(readFd, keys),
    /** Waits for the text, and returns the screen from the last wait up to it. */
    async shows(text) {
      await until(() => screen.includes(text)).catch(() => {
        throw new Error(`the terminal never showed "${text}":\n${screen}`);
      });
      const seen = screen.slice(0, screen.indexOf(text) + text.length);
      screen = screen.slice(seen.length);
      return seen;
    },
    /** The state of a terminal emulator that has been given all the output so far. */
    async emulated() {
      const { Terminal } = (await import('@xterm/headless')).default;
      const emulator = new Terminal({ cols: 80, rows: 24, allowProposedApi: true });
      await new Promise((resolve) => emulator.write(everything, resolve));
      const { active } = emulator.buffer;
      const lines = Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true));
      return {
        lines,
        screen: active.type,
        modes: emulator.modes,
        cursorIsHidden: emulator._core.coreService.isCursorHidden,
      };
    },
    prompt: () => terminal.shows(PROMPT),
    async type(line) {
      terminal.press(`${line}\n`);
      await terminal.shows(`${line}\r\n`);
    },
    async run(line) {
      await terminal.type(line);
      return (await terminal.prompt()).slice(0, -PROMPT.length).replaceAll('\r\n', '\n');
    },
    async hangUp() {
      master.destroy();
      await shell.done;
    },
  };
  await terminal.prompt();
  return terminal;
}
