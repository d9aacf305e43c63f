import type { AST } from '@eslint-community/regexpp';
import { Failure } from '../../failure.ts';
import { ancestorsOf, nodesOf } from './syntax.ts';

const NEVER_IN_A_LINE = new Map([
  [0x0a, 'a line is matched without its \\n; use $, and one pattern for each line'],
  [0x0d, 'a line is matched without its \\r; use $'],
  [0x1b, 'a line is matched without its colours and escapes; leave them out'],
]);

/** Refuses what is valid JavaScript but would not do what its author meant. */
export function refuseMisreadings(pattern: AST.Pattern): void {
  for (const element of pattern.alternatives.flatMap((alternative) => alternative.elements)) {
    const advice = element.type === 'Character' && NEVER_IN_A_LINE.get(element.value);
    if (advice) throw new Failure(advice);
  }
  if (pattern.alternatives.some((alternative) => alternative.elements.length === 0)) {
    throw new Failure('an empty alternative matches every line; is a shell variable unset?');
  }
  for (const node of nodesOf(pattern)) {
    if (node.type === 'Backreference' && !node.ambiguous && mayBeUnset(node.resolved, node)) {
      // JavaScript lets it match nothing, where Perl, Python and grep fail.
      throw new Failure(`the backreference ${node.raw} to a group that may not have matched is not supported`);
    }
  }
}

function mayBeUnset(group: AST.CapturingGroup, reference: AST.Backreference): boolean {
  const shared = ancestorsOf(reference);
  const around = ancestorsOf(group);
  if (group.end > reference.start || around.find((node) => shared.includes(node))?.type !== 'Alternative') return true;
  return around.some((node) => !shared.includes(node) && mayBeSkipped(node));
}

function mayBeSkipped(node: AST.Node): boolean {
  if (node.type === 'Quantifier') return node.min === 0;
  return 'alternatives' in node && (node.alternatives.length > 1 || ('negate' in node && node.negate));
}
