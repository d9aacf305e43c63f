import { closeSync, constants, openSync } from 'node:fs';
import { isatty } from 'node:tty';
import { getSystemErrorMap } from 'node:util';
import type { Koffi } from '../koffi.ts';
import { termios, withOutputProcessing } from './termios.ts';

const { O_RDWR, O_NOCTTY, O_NONBLOCK } = constants;
const F_SETFD = 2;
const F_SETFL = 4;
const FD_CLOEXEC = 1;
/** TIOCGWINSZ and TIOCSWINSZ, which get and set a terminal's size. */
const [GET_SIZE, SET_SIZE] =
  process.platform === 'linux' && process.arch !== 'ppc64' ? [0x5413, 0x5414] : [0x40087468, 0x80087467];

export interface Pty {
  /** The master, which is non-blocking. */
  readFd: number;
  writeFd: number;
  /** The device that the command writes to. */
  path: string;
  resize(): void;
}

/** Opens a pseudo-terminal that leaves the bytes as they are. It takes its size and its other modes from `likeFd`. */
export function openPty(koffi: Koffi, likeFd: number): Pty {
  const libc = koffi.load(null);
  const ioctl = libc.func('int ioctl(int fd, unsigned long request, ...)');
  const fcntl = libc.func('int fcntl(int fd, int command, ...)');
  const lastError = (): Error => new Error(getSystemErrorMap().get(-koffi.errno())?.[1] ?? `error ${koffi.errno()}`);

  // FreeBSD has no /dev/ptmx.
  const readFd: number = libc.func('int posix_openpt(int flags)')(O_RDWR | O_NOCTTY);
  if (readFd < 0) throw lastError();
  try {
    fcntl(readFd, F_SETFD, 'int', FD_CLOEXEC);
    libc.func('int grantpt(int fd)')(readFd);
    libc.func('int unlockpt(int fd)')(readFd);
    const path: string | null = libc.func('const char *ptsname(int fd)')(readFd);
    if (!path) throw lastError();
    const writeFd = openSync(path, O_RDWR | O_NOCTTY);
    // macOS allows this only once the other end is open.
    fcntl(readFd, F_SETFL, 'int', O_NONBLOCK);

    const { get, set } = termios(koffi);
    const modes = get(likeFd) ?? get(writeFd);
    if (modes) set(writeFd, withOutputProcessing(modes, false));
    const resize = (): void => {
      const rowsAndColumns = Uint16Array.of(24, 80, 0, 0);
      if (isatty(likeFd)) ioctl(likeFd, GET_SIZE, 'void *', rowsAndColumns);
      ioctl(readFd, SET_SIZE, 'void *', rowsAndColumns);
    };
    resize();
    return { readFd, writeFd, path, resize };
  } catch (error) {
    closeSync(readFd);
    throw error;
  }
}
