import fc from 'fast-check';

const PIECES = [
  ...['@octocat', '@org/team', '#12', 'GH-12', 'owner/repo#1', ':tada:', 'www.host.invalid', 'a@b.invalid'],
  ...['http://127.0.0.1/', '[a](b)', '![a](b)', '[^1]', '**', '__init__', '~~', '$$x$$', '`', '``', '```'],
  ...['<b>', '<img src=x>', '</details>', '<!--', '-->', '&amp;', '#quot;', '#35;', '|', '\\', '"', "'"],
  ...['"]', '%%', '%%{init:{}}%%', ';', 'end', 'click n0', 'direction TB', 'fa:fa-car', 'style n0 fill:#f00'],
  ...['::error::', '##[error]', '##vso[task]', '#', '[', '%0A', '{0}', '# ', '- ', '1. ', '> ', '---'],
  ...['\n', '\r', '\t', ' ', '\u001b[2J', '\u0085', '\u2028', '\u202e', '/', '.', 'é', '😀', 'a'],
];

/** A name made of what Markdown, HTML, Mermaid, a runner or a terminal would act on. */
export const hostileName = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...PIECES) },
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    {
      minLength: 1,
      maxLength: 4,
    },
  )
  .map((pieces) => pieces.join(''))
  // To `makeTestPlan`, a leading tilde marks a weak edge.
  .filter((name) => name !== '' && !name.startsWith('~'));

export const HOSTILE_PIECES = PIECES;
