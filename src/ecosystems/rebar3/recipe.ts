import type { Recipe } from '../../model/recipe.js';
import type { ProjectContext } from '../shared/ecosystem.js';

/** rebar3 cannot compile one app alone, so a job runs the tests of its apps instead. */
export function createRecipe({ folder, options: { profile } }: ProjectContext): Recipe {
  const rebar3 = profile ? ['rebar3', 'as', profile] : ['rebar3'];
  return {
    tools: [{ uses: 'erlef/setup-beam@v1', with: { 'otp-version': '27', 'rebar3-version': '3' } }],
    buildTogether: (units) => [
      { folder, command: [...rebar3, 'eunit', `--app=${units.map(({ name }) => name).join(',')}`] },
    ],
  };
}
