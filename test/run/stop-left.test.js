import { expect } from 'vitest';
import { Reasons } from '../../src/reasons.ts';
import { stopLeftTrees } from '../../src/run/stop-left.ts';
import { test } from '../support/test.js';

/** It lists nothing, so a report that is wrongly accepted stops nothing. */
const table = { all: () => [], read: () => undefined };

const REPORT = { version: 1, outcome: 'matched', child: { pid: 99999999 }, stopped: [] };
const TREE = { host: 'elsewhere', boot: 'another', namespace: null, marker: 'PIPEWATCH_RUN_5_x', members: [] };
test.for([
  [undefined, 'no such file'],
  ['', 'it is not a report'],
  ['{"version": 1, "outc', 'cut short'],
  [{ name: 'a package' }, 'it is not a report'],
  [{ ...REPORT, child: { pid: -1 } }, 'it is not a report'],
  [{ ...REPORT, tree: { ...TREE, marker: 'NO_MARKER' } }, 'it is not a report'],
  [{ ...REPORT, version: 2 }, 'version 2'],
  [{ ...REPORT, tree: TREE }, 'it was written on elsewhere'],
])('--stop refuses %j', async ([content, message], { box }) => {
  if (content !== undefined) box.write('r.json', typeof content === 'string' ? content : JSON.stringify(content));
  const order = { reportPaths: [box.path('r.json')], signal: 'SIGTERM', killAfterMs: 0 };
  const reasons = new Reasons();
  expect(await stopLeftTrees(order, { platform: { table }, reasons })).toEqual([]);
  expect(reasons.failures).toMatchObject([{ status: 125, message: expect.stringContaining(message) }]);
});
