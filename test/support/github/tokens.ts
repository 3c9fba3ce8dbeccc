export const REPOSITORY = 'owner/project';

/** The tokens that the stand-ins know. `workflow` is a job's own, and `readOnly` a fork's. */
export const TOKENS = {
  workflow: 'ghs_workflowTokenForTests',
  readOnly: 'ghs_readOnlyTokenForTests',
  person: 'ghp_personTokenForTests',
  app: 'ghs_appTokenForTests',
};

export const LOGINS = {
  [TOKENS.workflow]: 'github-actions[bot]',
  [TOKENS.readOnly]: 'github-actions[bot]',
  [TOKENS.person]: 'maintainer',
  [TOKENS.app]: 'planner[bot]',
};

/** Encodes a token as git sends it. */
export function basicCredentials(token: string) {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}
