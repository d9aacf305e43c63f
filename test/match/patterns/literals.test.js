import { expect, test } from 'vitest';
import { sureText } from '../../../src/match/patterns/literals.ts';
import { compile } from '../../support/scan.js';

test.for([
  ['ExecutionTime =', 'ExecutionTime ='],
  ['(?:^|: ?)Time = (\\S+)', 'Time = '],
  ['a\\d\\dsteps', 'steps'],
  ['^ +\\d+', ''],
  ['ready|done', ''],
  ['(?:error)?', ''],
])('every match of /%s/ contains %j', ([pattern, text]) => {
  expect(sureText(compile(pattern).clues)).toBe(text);
});
