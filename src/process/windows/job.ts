import { basename } from 'node:path';
import type { Koffi } from '../koffi.ts';
import type { Member } from '../tree.ts';

const BASIC_PROCESS_ID_LIST = 3;
const EXTENDED_LIMIT_INFORMATION = 9;
const KILL_ON_JOB_CLOSE = 0x2000;
const PROCESS_TERMINATE = 0x1;
const PROCESS_SET_QUOTA = 0x100;
const PROCESS_QUERY_INFORMATION = 0x400;
const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const POINTER_BYTES = process.arch === 'ia32' ? 4 : 8;
const LIMITS_BYTES = POINTER_BYTES === 8 ? 144 : 112;
const LIMIT_FLAGS_OFFSET = 16;
const MAX_PROCESSES = 65536;

/** A Job Object: Windows keeps every descendant of a member in it, and ends them all when its last handle closes. */
export interface Job {
  add(pid: number): boolean;
  list(): Member[];
  terminate(member: Member): boolean;
  /** Lets the members outlive pipewatch. */
  disarm(): void;
}

/** Undefined if Windows refuses. */
export function createJob(koffi: Koffi): Job | undefined {
  const kernel32 = koffi.load('kernel32.dll');
  const bind = (prototype: string) => kernel32.func(prototype.replace(' ', ' __stdcall '));
  const create = bind('intptr_t CreateJobObjectW(void *, void *)');
  const assign = bind('int AssignProcessToJobObject(intptr_t, intptr_t)');
  const setInformation = bind('int SetInformationJobObject(intptr_t, int, void *, uint32_t)');
  const queryInformation = bind('int QueryInformationJobObject(intptr_t, int, void *, uint32_t, void *)');
  const openProcess = bind('intptr_t OpenProcess(uint32_t, int, uint32_t)');
  const isInJob = bind('int IsProcessInJob(intptr_t, intptr_t, void *)');
  const imageName = bind('int QueryFullProcessImageNameW(intptr_t, uint32_t, void *, void *)');
  const terminateProcess = bind('int TerminateProcess(intptr_t, uint32_t)');
  const closeHandle = bind('int CloseHandle(intptr_t)');

  const job = create(null, null);
  const setLimits = (flags: number): boolean => {
    const limits = Buffer.alloc(LIMITS_BYTES);
    limits.writeUInt32LE(flags, LIMIT_FLAGS_OFFSET);
    return setInformation(job, EXTENDED_LIMIT_INFORMATION, limits, limits.length) !== 0;
  };
  if (!job || !setLimits(KILL_ON_JOB_CLOSE)) return undefined;

  /** A pid cannot be reused while a handle is open. If it was reused before, the new process is not in the job. */
  const withMember = <T>(pid: number, access: number, use: (handle: number) => T): T | undefined => {
    // Wine needs the full right to ask about the job, and Windows may grant only the limited one.
    const handle =
      openProcess(access | PROCESS_QUERY_INFORMATION, 0, pid) ||
      openProcess(access | PROCESS_QUERY_LIMITED_INFORMATION, 0, pid);
    if (!handle) return undefined;
    const inside = new Int32Array(1);
    const result = isInJob(handle, job, inside) && inside[0] ? use(handle) : undefined;
    closeHandle(handle);
    return result;
  };
  const nameOf = (handle: number): string | undefined => {
    const path = Buffer.alloc(2048);
    const length = Uint32Array.of(path.length / 2);
    return imageName(handle, 0, path, length) ? basename(path.toString('utf16le', 0, 2 * (length[0] ?? 0))) : undefined;
  };

  const ids = Buffer.alloc(8 + MAX_PROCESSES * POINTER_BYTES);
  return {
    add(pid) {
      const handle = openProcess(PROCESS_SET_QUOTA | PROCESS_TERMINATE, 0, pid);
      const added = Boolean(handle && assign(job, handle));
      if (handle) closeHandle(handle);
      return added;
    },
    list() {
      queryInformation(job, BASIC_PROCESS_ID_LIST, ids, ids.length, null);
      return Array.from({ length: ids.readUInt32LE(4) }, (_, index) => ids.readUInt32LE(8 + index * POINTER_BYTES))
        .filter((pid) => pid !== process.pid)
        .map((pid) => windowsMember(pid, withMember(pid, 0, nameOf) ?? 'unknown'));
    },
    terminate: ({ pid }) => Boolean(withMember(pid, PROCESS_TERMINATE, (handle) => terminateProcess(handle, 1))),
    disarm: () => void setLimits(0),
  };
}

export function windowsMember(pid: number, name: string): Member {
  return { pid, name, identity: String(pid), suspended: false, inOwnGroup: false };
}
