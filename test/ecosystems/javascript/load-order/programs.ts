// Writes random programs whose files import each other in cycles. A definition uses only older ones, so a program
// can fail only through the order in which its files load.
import { CodeWriter, type Definition, type Kind, Random } from './program-code.js';

export const DIALECTS = ['esm', 'commonjs', 'typescript-esm', 'typescript-commonjs'] as const;
export type Dialect = (typeof DIALECTS)[number];

const KINDS: Kind[] = [
  'object',
  'object',
  'let',
  'function',
  'function',
  'arrow',
  'factory',
  'class',
  'class',
];

type File = {
  imports: string[];
  body: string[];
  spellings: Map<Definition, string>;
  /** In CommonJS: it ends by assigning `module.exports`. */
  replacesExports: boolean;
  defaultExport?: Definition;
};

/** Returns the text of each file by its name. */
export function writeProgram(seed: number, dialect: Dialect): Record<string, string> {
  return new ProgramWriter(new Random(seed), dialect).write();
}

class ProgramWriter {
  private files: File[];
  private definitions: Definition[] = [];
  /** The lines of the barrel, and the name under which it exports each definition. */
  private barrel: string[] = [];
  private barrelNames = new Map<Definition, string>();
  private starred = new Set<number>();
  private isTypeScript: boolean;
  private isCommonJs: boolean;

  constructor(
    private random: Random,
    private dialect: Dialect,
  ) {
    this.isTypeScript = dialect.startsWith('typescript');
    this.isCommonJs = dialect === 'commonjs';
    this.files = Array.from({ length: 2 + random.below(4) }, () => ({
      imports: [],
      body: [],
      spellings: new Map(),
      replacesExports: random.chance(40),
    }));
  }

  write() {
    const { random, files } = this;
    const count = 3 + random.below(7);
    const awaitIndex = this.dialect.endsWith('esm') && random.chance(25) ? random.below(count) : -1;
    for (let index = 0; index < count; index++) {
      const file = random.below(files.length);
      if (index === awaitIndex) files[file].body.push('await 0;');
      this.addDefinition(file);
      const other = random.below(files.length);
      if (random.chance(40)) files[other].body.push(this.createWriter(other).statement());
    }
    for (const index of files.keys()) {
      const target = random.below(files.length);
      if (target === index || random.chance(30)) continue;
      this.addImport(index, this.isCommonJs ? `require('./m${target}.js');` : `import './m${target}.js';`);
    }
    const extension = this.isTypeScript ? 'ts' : 'js';
    const program = Object.fromEntries(
      files.map((_, index) => [`m${index}.${extension}`, this.printFile(index)]),
    );
    if (this.barrel.length > 0) {
      program[`index.${extension}`] = "export * from './barrel.js';\n";
      program[`barrel.${extension}`] = `${this.barrel.join('\n')}\n`;
    }
    return program;
  }

  private createWriter(file: number) {
    const { random, isTypeScript } = this;
    const spell = (definition: Definition) => this.spell(definition, file);
    return new CodeWriter({ random, isTypeScript, usable: [...this.definitions], spell });
  }

  private addDefinition(index: number) {
    const { random } = this;
    const file = this.files[index];
    const extra: Kind[] = this.isTypeScript ? ['enum', 'decorator', 'decorator', 'var'] : ['var'];
    const kind = random.pick([...KINDS, ...extra]);
    const definition = { name: `D${this.definitions.length}`, kind, file: index };
    const { name } = definition;
    const code = this.createWriter(index).declaration(definition);
    this.definitions.push(definition);
    if (this.isCommonJs) {
      const exportsObject = random.pick(['exports', 'module.exports']);
      file.body.push(file.replacesExports ? code : `${code}\n${exportsObject}.${name} = ${name};`);
    } else if (!file.defaultExport && random.chance(20)) {
      file.defaultExport = definition;
      const isInline = /^(?:class|function)/.test(code) && random.chance(50);
      file.body.push(isInline ? `export default ${code}` : `${code}\nexport default ${name};`);
    } else file.body.push(random.chance(75) ? `export ${code}` : `${code}\nexport { ${name} };`);
  }

  private addImport(index: number, line: string) {
    const { imports, body } = this.files[index];
    // An import that stands below other code runs there in CommonJS, and first in an ES module.
    if (this.random.chance(25)) body.push(line);
    else imports.splice(this.random.below(imports.length + 1), 0, line);
  }

  private spell(definition: Definition, index: number) {
    if (definition.file === index) return definition.name;
    const { spellings } = this.files[index];
    if (!spellings.has(definition)) {
      const [line, spelling] = this.isCommonJs ? this.writeRequire(definition) : this.writeImport(definition);
      this.addImport(index, line);
      spellings.set(definition, spelling);
    }
    return spellings.get(definition);
  }

  private writeRequire({ name, file }: Definition) {
    const call = `require('./m${file}.js')`;
    return this.random.pick([
      [`const { ${name} } = ${call}; check(${name});`, name],
      [`const my${name} = ${call}.${name}; check(my${name});`, `my${name}`],
      [`const all${name} = ${call};`, `all${name}.${name}`],
      [`const all${name} = ${call};`, `all${name}.${name}`],
    ]);
  }

  private writeImport(definition: Definition) {
    const { random } = this;
    const { name, file } = definition;
    let source = `./m${file}.js`;
    let exported = this.files[file].defaultExport === definition ? 'default' : name;
    if (random.chance(35)) {
      exported = this.addToBarrel(definition, exported, source);
      source = random.pick(['./barrel.js', './index.js']);
    }
    if (random.chance(25)) return [`import * as all${name} from '${source}';`, `all${name}.${exported}`];
    if (exported === 'default') return [`import ${name} from '${source}';`, name];
    const local = random.pick([exported, `my${name}`]);
    return [`import { ${exported} as ${local} } from '${source}';`, local];
  }

  private addToBarrel(definition: Definition, exported: string, source: string) {
    const { random, barrel, barrelNames, starred } = this;
    if (barrelNames.has(definition)) return barrelNames.get(definition);
    const isStar = exported !== 'default' && random.chance(50);
    const name = isStar ? exported : `the${definition.name}`;
    const line = isStar
      ? `export * from '${source}';`
      : `export { ${exported} as ${name} } from '${source}';`;
    if (!isStar || !starred.has(definition.file)) barrel.splice(random.below(barrel.length + 1), 0, line);
    if (isStar) starred.add(definition.file);
    barrelNames.set(definition, name);
    return name;
  }

  private printFile(index: number) {
    const { imports, body, replacesExports } = this.files[index];
    const lines = [...imports, ...body];
    if (!this.isCommonJs) lines.push('export {};');
    else if (replacesExports) {
      const names = this.definitions.filter(({ file }) => file === index).map(({ name }) => name);
      lines.push(`module.exports = { ${names.join(', ')} };`);
    }
    return `${lines.join('\n')}\n`;
  }
}
