const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const MAX_QUOTED_LENGTH = 200;
/** A job may pass on 1 MB of outputs, counted in UTF-16. */
const MAX_LENGTH_ON_GITHUB = 10_000;

/** Makes text safe for one line of a terminal or a CI log: nothing in it can act as a control or a command. */
export function printable(text: string): string {
  return (
    text
      .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => {
        const code = character.charCodeAt(0).toString(16);
        return (
          NAMED_ESCAPES[character] ?? (code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`)
        );
      })
      // GitHub's and Azure's runners obey these anywhere in a line.
      .replace(/##(?=(?:vso)?\[)/g, '#\\x23')
  );
}

export function isOnGitHub(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

/** The line that puts an error on the summary page of a GitHub Actions run. */
export function errorAnnotation(text: string): string {
  return `::error title=pipewatch::${printable(text).replaceAll('%', '%25')}`;
}

/** GitHub masks only a secret that is whole. So there, far more is kept, and no word is cut in two. */
export function cutBetweenSecrets(text: string): string {
  if (text.length <= MAX_LENGTH_ON_GITHUB) return text;
  return text.slice(0, Math.max(0, text.lastIndexOf(' ', MAX_LENGTH_ON_GITHUB)));
}

function cut(text: string, length = MAX_QUOTED_LENGTH): string {
  if (isOnGitHub()) return cutBetweenSecrets(text);
  return [...text.slice(0, 2 * length)].slice(0, length).join('');
}

export function quoteLine(line: string): string {
  const shown = cut(line);
  return `"${shown}"${shown === line ? '' : '...'}`;
}

/** For echoing a pattern or a condition, which may be pages long. */
export function shortened(text: string, length?: number): string {
  const shown = cut(text, length);
  return shown === text ? text : `${shown}...`;
}

export function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Ready for a shell, unless it is too long to echo whole. */
export function quotePattern(text: string): string {
  return cut(text) === text ? quoteForShell(text) : `${quoteForShell(cut(text))}...`;
}

/** Ends a piece of advice with a pattern. One that would be cut is left out, since it would not work. */
export function proposing(fix: string | undefined): string {
  return fix && cut(fix) === fix ? `: ${quoteForShell(fix)}` : '';
}

/** A value's name, as it must be written in a condition. */
export function quotedName(name: string): string {
  if (/^column\([1-9]\d*\)$/.test(name)) return name;
  if (/^[\p{L}_][\p{L}\p{M}\p{N}_.]*(?:\[[1-9]\d*\])?$/u.test(name) && !/^(?:and|or|nan|inf|infinity)$/i.test(name))
    return name;
  return name.includes('"') ? `'${name}'` : `"${name}"`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function listed(items: string[], most: number): string {
  return [...items.slice(0, most), ...(items.length > most ? ['...'] : [])].join(', ');
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.max(0, Math.round(ms))}ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${hours > 0 ? `${hours}h` : ''}${minutes}m${seconds % 60}s`;
}

/** The margin has two digits, and the mean ends at the same place. */
export function withMargin(mean: number, margin: number, sign = '+/-'): string {
  const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));
  const lastPlace = exponentOf(margin) - 1;
  const rounded = (value: number): string => {
    const digits = value === 0 ? 1 : Math.min(Math.max(exponentOf(value) - lastPlace + 1, 1), 15);
    return lastPlace < 0 && lastPlace >= -6 ? value.toFixed(-lastPlace) : String(Number(value.toPrecision(digits)));
  };
  return `${rounded(mean)} ${sign} ${rounded(margin)}`;
}

/** For a slice that is kept, since V8's slice keeps the whole of its parent in memory. */
export function copyOf(slice: string): string {
  return ` ${slice}`.slice(1);
}
