const MAX_SUGGESTIONS = 3;
/** Comparing takes time with the square of the length. */
const COMPARED_LENGTH = 60;

/** In a name, a blank stands for any run of blanks. */
export function plainName(text: string): string {
  return text.trim().replace(/\s+/g, ' ');
}

/** The source of a regular expression that matches just this text. */
export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The source of a regular expression that matches the name. */
export function nameSource(name: string): string {
  return escaped(name).replaceAll(' ', '\\s+');
}

/** The few candidates that someone who wrote this name may have meant, the likeliest first. */
export function nearest(name: string, candidates: string[]): string[] {
  const wanted = name.toLowerCase().slice(0, COMPARED_LENGTH);
  const distanceTo = (candidate: string): number => {
    const other = candidate.toLowerCase().slice(0, COMPARED_LENGTH);
    const [shorter = '', longer = ''] = [wanted, other].sort((a, b) => a.length - b.length);
    const hasLettersSwapped = [...wanted].sort().join() === [...other].sort().join();
    const edits = editsBetween(wanted, other) / longer.length / (hasLettersSwapped ? 2 : 1);
    const isPart = shorter.length > 2 ? longer.includes(shorter) : longer.split(/[^\p{L}\p{N}]/u).includes(shorter);
    return isPart ? edits / 2 : edits;
  };
  return [...new Set(candidates)]
    .filter((candidate) => candidate !== name)
    .map((candidate) => ({ candidate, distance: distanceTo(candidate) }))
    .filter(({ distance }) => distance <= 0.5)
    .sort((a, b) => a.distance - b.distance)
    .filter(({ distance }, _, [best]) => distance <= (best?.distance ?? 0) + 0.2)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}

/** Levenshtein's distance. */
function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((next[j] ?? 0) + 1, (row[j + 1] ?? 0) + 1, (row[j] ?? 0) + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}
