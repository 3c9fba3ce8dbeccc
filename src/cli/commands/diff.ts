// `buildplan diff` compares the working tree with a base, and exits with 1 when a gate fails.
import type { Review } from '../../analysis/gates/review.js';
import { InputError } from '../../common/errors.js';
import { openBaseAtRef } from '../../pipeline/base.js';
import { reviewChange } from '../../pipeline/review.js';
import { diffJson } from '../../report/json/diff-json.js';
import type { Command, Invocation } from '../command.js';
import { BASE_FLAG, GATE_FLAGS } from '../flags.js';
import { openContextFromFlags } from '../open.js';
import { chooseFormat, formatFlag, listPortableFlags } from '../output-flags.js';

const FORMATS = ['text', 'json', 'markdown', 'sarif'] as const;
type Format = (typeof FORMATS)[number];

const OWN_FLAGS = { base: BASE_FLAG, ...GATE_FLAGS };

export const command: Command = {
  flags: {
    ...OWN_FLAGS,
    format: formatFlag(FORMATS),
    'blob-url': { takes: 'URL', about: 'In Markdown, link files to their lines under this URL' },
  },
  async run(invocation) {
    const format = chooseFormat(invocation, FORMATS);
    const planning = await openContextFromFlags(invocation);
    const { base } = planning.settings;
    if (base === undefined) throw new InputError('Say what to compare with, such as --base origin/main.');
    const review = await reviewChange(planning, openBaseAtRef(planning, base), {
      suggestFixes: format !== 'json',
    });
    await print(review, format, invocation);
    return review.failures.length > 0 ? 1 : 0;
  },
};

/** Each format's code is loaded only when it is used, to keep start-up short. */
async function print(review: Review, format: Format, invocation: Invocation): Promise<void> {
  switch (format) {
    case 'json':
      return invocation.printJson(diffJson(review));
    case 'sarif':
      return invocation.printJson((await import('../../report/code-scanning/sarif.js')).buildSarif(review));
    case 'text': {
      const { formatReview } = await import('../../report/terminal/diff.js');
      // The reader is in the same folder, so the path stays as it was typed.
      const path = invocation.flags.getValues('path').at(-1) ?? '';
      return invocation.print(
        formatReview(review, invocation.colour, ['diff', ...listPortableFlags(invocation, OWN_FLAGS, path)]),
      );
    }
    case 'markdown': {
      const { MAX_COMMENT_BYTES, renderMarkdown } = await import('../../report/markdown/comment.js');
      const reproduce = ['diff', ...listPortableFlags(invocation, OWN_FLAGS, review.scope)];
      const blobUrl = invocation.flags.getValues('blob-url').at(-1)?.replace(/\/$/, '');
      return invocation.print(renderMarkdown(review, { blobUrl, reproduce }, MAX_COMMENT_BYTES));
    }
  }
}
