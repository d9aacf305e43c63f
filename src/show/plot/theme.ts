/** Each colour on a light and on a dark page. The lines have Okabe and Ito's hues, which colour-blind readers tell apart. */
const COLOURS = {
  paper: ['#ffffff', '#0d1117'],
  ink: ['#1f2328', '#e6edf3'],
  muted: ['#59636e', '#9198a1'],
  grid: ['#e4e7eb', '#262c36'],
  bad: ['#b3261e', '#ff7b72'],
  blue: ['#0072b2', '#3d9be0'],
  orange: ['#d18f00', '#e69f00'],
  green: ['#009e73', '#1fb98c'],
  purple: ['#c467a0', '#d98cb7'],
  sky: ['#56b4e9', '#a5dcf7'],
  vermilion: ['#c44e00', '#e8702a'],
} as const;

export type Colour = keyof typeof COLOURS;

export const LINE_COLOURS: Colour[] = ['blue', 'orange', 'green', 'purple', 'sky', 'vermilion'];

/** The light colour is an attribute, so that it also holds in programs that read no CSS. */
export function paint(property: 'fill' | 'stroke', colour: Colour): Record<string, string> {
  return { [property]: COLOURS[colour][0], class: `${property}-${colour}` };
}

export function darkStyle(): string {
  const rules = Object.entries(COLOURS).flatMap(([name, [, dark]]) =>
    ['fill', 'stroke'].map((property) => `.${property}-${name}{${property}:${dark}}`),
  );
  return `@media (prefers-color-scheme:dark){${rules.join('')}}`;
}
