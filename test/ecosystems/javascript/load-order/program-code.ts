// Writes random declarations and statements. Each use of another name gets a line of its own, and a value that is
// only passed on goes through the global `check`, which notes when it is `undefined`.
// V8 reports the first read of a statement at the line where the statement starts, so each starts with a call.

export type Kind =
  'object' | 'let' | 'var' | 'function' | 'arrow' | 'factory' | 'class' | 'enum' | 'decorator';
export type Definition = { name: string; kind: Kind; file: number };

export class Random {
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0;
    return Math.floor((mixed / 2 ** 32) * limit);
  }

  chance(percent: number) {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }
}

const USES: Record<Kind, string[]> = {
  object: ['@.size', '@.run()', '@.lazy', '@.inner.run()', '({ ...@.inner })', '@.run.call(null)'],
  let: ['@.size', '`${@.size}`'],
  var: ['@.size'],
  function: ['@()', '@(true)', '@(false, 1)', '@.call(null, true)'],
  arrow: ['@()', '@`text`', '@(1)'],
  factory: ['@(() => 1)', '@(() => 1)()', '((made) => made())(@(() =>\n#))', '@(() =>\n#)'],
  class: [
    'new @()',
    'new @(1).run()',
    '@.make()',
    'new @().lazy',
    '({}) instanceof @',
    '(class extends @ {})',
  ],
  enum: ['@.First'],
  decorator: ['@(() =>\n#)'],
};

const EXPRESSIONS = [
  '[\n#]',
  '({ key:\n# })',
  '({ [String(\n#)]: 1 })',
  '(() =>\n#)()',
  '(function () { return (never(),\n#); })()',
  '(() =>\n#)',
  '[1, 2].map(() =>\n#)',
  '[].map(() =>\n#)',
  '(true && (never(),\n#))',
  '(false &&\n#)',
  '(null ?? (never(),\n#))',
  '(never() ?\n# : 0)',
  '(1 > 2 ? 0 : (never(),\n#))',
  'undefined?.(\n#)',
  '(function* () {\n#; })()',
  '(async () => { await new Promise(() => {});\n#; })()',
  '(({ value = (never(),\n#) } = {}) => value)()',
  '(({ value = (never(),\n#) }) => value)({ value: 1 })',
  '({ get unused() { return (never(),\n#); } })',
  '(never(),\n#)',
];

const STATEMENTS = [
  '{\n%\n}',
  'if (never()) {\n%\n}',
  'if (!true) {\n%\n} else {\n%\n}',
  'try {\n%\n} finally {}',
  'try {} finally {\n%\n}',
  'for (const item of [1]) {\n%\n}',
  'for (const item of []) {\n%\n}',
  'for (let index = 0; index < 1; index++) {\n%\n}',
  'for (const item of [1]) { if (!never()) continue;\n%\n}',
  'do {\n%\n} while (false);',
  'while (never()) {\n%\n}',
  'switch (never()) { case 1:\n%\nbreak; }\n%',
  'outer: { if (!never()) break outer; never(); }',
  '(() => { if (!never()) return;\n%\n})();',
  '(() => { if (never()) throw new Error();\n%\n})();',
  '(() => { let isOn = true; isOn = false; if (isOn) {\n%\n} })();',
  '{ function local() {\n%\n}\nlocal(); }',
];

export type CodeOptions = {
  random: Random;
  isTypeScript: boolean;
  /** The definitions that this code may use. They are all older than the one being written. */
  usable: Definition[];
  /** Returns how the current file spells a definition, and imports it if it must. */
  spell(definition: Definition): string;
};

export class CodeWriter {
  constructor(private options: CodeOptions) {}

  private fill(template: string, depth: number) {
    return template.replace(/[#%]/g, (hole) =>
      hole === '#' ? this.expression(depth + 1) : this.statement(depth + 1),
    );
  }

  private spellAny(kind: Kind) {
    const { random, usable, spell } = this.options;
    const definition = random.pick(usable.filter((candidate) => candidate.kind === kind));
    return definition && spell(definition);
  }

  expression(depth = 0): string {
    const { random, usable, spell, isTypeScript } = this.options;
    if (usable.length === 0 || depth > 3 || random.chance(depth * 18)) return '1';
    if (random.chance(25)) return `(never(), ${this.fill(random.pick(EXPRESSIONS), depth)})`;
    const definition = random.pick(usable);
    const name = spell(definition);
    const isHoisted = definition.kind === 'var' || definition.kind === 'enum';
    const general = [
      'typeof @',
      ...(isHoisted ? [] : ['check(@)']),
      ...(name.includes('.')
        ? []
        : ['((@) => @)(1)', '({ @: 1 }).@', '(() => { const @ = 1; return @; })()']),
      ...(isTypeScript ? ['(1 as unknown as typeof @)', '(typeof (@ as any)!)'] : []),
    ];
    const template = random.pick(random.chance(20) ? general : USES[definition.kind]);
    return this.fill(template.replaceAll('@', name), depth);
  }

  statement(depth = 0): string {
    const { random } = this.options;
    if (depth < 3 && random.chance(25)) return this.fill(random.pick(STATEMENTS), depth);
    if (random.chance(5)) return `try { void (never(),\n${this.expression(depth)}); } catch {}`;
    return `void (never(),\n${this.expression(depth)});`;
  }

  /** Returns a declaration without `export`. */
  declaration({ name, kind }: Definition) {
    const templates: Record<Kind, string> = {
      object: `const ${name} = { size: (\n#), run() {\n%\n}, get lazy() { return (never(),\n#); }, inner: { run: () =>\n# } };`,
      let: `let ${name} = { size: (\n#) };`,
      var: `var ${name} = { size: (\n#) };`,
      function: `function ${name}(isOn = false, other = (never(),\n#)) {\n%\nif (isOn) {\n%\n} }`,
      arrow: `const ${name} = (value = (never(),\n#)) =>\n#;`,
      factory: `function ${name}(callback) {\n%\nreturn () => callback(); }`,
      class: '',
      enum: `enum ${name} { First }`,
      decorator: `function ${name}(thunk) { return () => {\n%\n}; }`,
    };
    return kind === 'class' ? this.classDeclaration(name) : this.fill(templates[kind], 0);
  }

  private classDeclaration(name: string) {
    const { random, isTypeScript } = this.options;
    const parent = random.chance(50) ? this.spellAny('class') : undefined;
    const members = [
      'field = (\n#);',
      'static shared = (\n#);',
      'static {\n%\n}',
      `constructor(value = (never(),\n#)) { ${parent ? 'super(value);' : ''}\n%\nthis.setUp(); }`,
      ...(parent ? ['run() { super.run();\n%\n}'] : []),
    ].filter(() => random.chance(35));
    members.push('setUp() {\n%\n}', 'unused() {\n%\n}');
    if (!parent)
      members.push(
        'run() {\n%\n}',
        'get lazy() { return (never(),\n#); }',
        'static make() { return new this(); }',
      );
    const body = members.map((member) => this.fill(member, 1));
    const decorator = isTypeScript && random.chance(50) ? this.spellAny('decorator') : undefined;
    if (decorator) body.push(`@${decorator}(() => 1) related: ${this.spellType()};`);
    return `class ${name}${parent ? ` extends ${parent}` : ''} {\n${body.join('\n')}\n}`;
  }

  private spellType() {
    const name = this.spellAny('class');
    return name && !name.includes('.') ? this.options.random.pick([name, `${name}[]`]) : 'string';
  }
}
