import { attempt, Failure } from '../failure.ts';
import { readUpTo } from '../paths.ts';
import { isLeftTree, type LeftTree } from '../process/attached/left-tree.ts';

/** Far above any real report, and small enough to read at once. */
const MAX_BYTES = 16 * 1024 * 1024;

/** What `--stop` needs of a report. An old one has no `tree`, even if its run left one. */
interface StoredReport {
  child: { pid: number } | null;
  stopped: unknown[];
  tree?: LeftTree;
}

/** Throws if the file is not a whole report. */
export function readStoredReport(path: string): StoredReport {
  const bytes = readUpTo(path, MAX_BYTES);
  if (!bytes) throw new Failure('it is larger than 16 MiB, so it is not a report');
  const text = bytes.toString().replace(/^\ufeff/, '');
  const report = attempt(() => JSON.parse(text));
  if (!report && /^\s*\{/.test(text)) throw new Failure('the report is cut short, or is not valid JSON');

  const { version, outcome, child, stopped, tree } = report ?? {};
  const hasChild = child === null || (Number.isInteger(child?.pid) && child.pid > 1);
  const hasFields = typeof outcome === 'string' && hasChild && Array.isArray(stopped);
  if (!hasFields || (tree !== undefined && !isLeftTree(tree))) {
    throw new Failure('it is not a report; give the file that --report wrote');
  }
  if (version !== 1) throw new Failure(`it is a report of version ${version}, which this pipewatch does not know`);
  return report;
}
