// The option `js.alias=PREFIX=FOLDER` sets an alias that no config spells out.

export interface AliasOption {
  readonly prefix: string;
  /** This starts at the folder that is being planned. */
  readonly folder: string;
}

/** Both sides may end in `/` or `/*`, as people write them in a tsconfig. */
export function parseAliasOption(value: string): AliasOption | undefined {
  const separator = value.indexOf('=');
  if (separator <= 0 || separator === value.length - 1) return undefined;
  const tidy = (text: string): string => text.trim().replace(/\/\*?$/, '');
  return {
    prefix: tidy(value.slice(0, separator)),
    folder: tidy(value.slice(separator + 1).replaceAll('\\', '/')),
  };
}

export function validateAliasOption(value: string): string | undefined {
  return parseAliasOption(value) ? undefined : 'Write it as PREFIX=FOLDER, for example js.alias=@=src.';
}
