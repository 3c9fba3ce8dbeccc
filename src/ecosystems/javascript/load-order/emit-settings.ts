import { parentFolder } from '../../../common/paths.js';
import { isTypeScript } from '../modules/file-kinds.js';
import type { ResolutionContext } from '../modules/resolution-context.js';

/** The compiler options that change what a file does when it loads. */
export interface EmitSettings {
  /** `import` and `export` are compiled to `require` and `exports`. */
  readonly emitsCommonJs: boolean;
  readonly hasLegacyDecorators: boolean;
  readonly emitsDecoratorMetadata: boolean;
  readonly hasStrictNullChecks: boolean;
}

export function readEmitSettings(resolution: ResolutionContext, path: string): EmitSettings {
  const { config } = resolution.settingsFor(path);
  const isOn = (key: string): boolean => config?.getValue(key) === true;
  return {
    emitsCommonJs: isTypeScript(path) && emitsCommonJs(resolution, path),
    // Decorators in plain JavaScript are nearly always compiled by Babel's legacy plugin.
    hasLegacyDecorators: isOn('experimentalDecorators') || !isTypeScript(path),
    emitsDecoratorMetadata: isOn('emitDecoratorMetadata') && isTypeScript(path),
    hasStrictNullChecks: (config?.getValue('strictNullChecks') ?? config?.getValue('strict')) === true,
  };
}

function emitsCommonJs(resolution: ResolutionContext, path: string): boolean {
  if (/\.[cm]ts$/.test(path)) return path.endsWith('.cts');
  const { config } = resolution.settingsFor(path);
  if (config === undefined) return false;
  const module = config.getText('module')?.toLowerCase();
  if (module === 'commonjs') return true;
  if (resolution.packages.listEnclosingManifests(parentFolder(path))[0]?.fields.type === 'module')
    return false;
  if (module !== undefined) return module.startsWith('node');
  // Without `module`, TypeScript 5 writes CommonJS for its oldest targets, which are also its default.
  return /^es[35]$/i.test(config.getText('target') ?? 'es5') && config.getValue('noEmit') !== true;
}
