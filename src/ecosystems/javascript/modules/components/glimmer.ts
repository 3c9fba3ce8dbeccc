import type { FileFacts } from '../../parser/facts.js';
import { Reader } from '../../parser/reader.js';
import { type CompilerSettings, chooseTypeScriptDialect, JAVASCRIPT } from '../config/dialect.js';
import { useWords } from './component.js';

const OPENING_TAG = '<template>';
const CLOSING_TAG = '</template>';
/** Comments and strings are matched too, so that a tag inside one is not taken for a template. */
const TAG_OR_TEXT =
  /<template>|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|'(?:[^'\\\n]|\\.){0,999}'|"(?:[^"\\\n]|\\.){0,999}"/g;

/** Reads an Ember component in a .gjs or .gts file, which is a module with `<template>` blocks in its code. */
export function readGlimmer(text: string, isTypeScript: boolean, compiler: CompilerSettings): FileFacts {
  const templates: string[] = [];
  let code = '';
  let start = findTemplate(text, 0);
  while (start !== -1) {
    const closing = text.indexOf(CLOSING_TAG, start);
    if (closing === -1) break;
    const template = text.slice(start, closing + CLOSING_TAG.length);
    templates.push(template);
    // The name `$` is valid wherever a template is, as a value or as a class member. Blanks keep lines and offsets.
    code += `${text.slice(code.length, start)}${template.slice(0, -1).replace(/[^\n]/g, ' ')}$`;
    start = findTemplate(text, code.length);
  }
  code += text.slice(code.length);
  const reader = new Reader(code, isTypeScript ? chooseTypeScriptDialect(compiler, false, code) : JAVASCRIPT);
  const readCode = (): void => reader.readModule(0, code.length);
  readCode();
  for (const template of templates) useWords(reader, template);
  reader.revisit(readCode);
  return reader.facts();
}

/** Returns the offset of the next opening tag, or -1. */
function findTemplate(text: string, from: number): number {
  TAG_OR_TEXT.lastIndex = from;
  let match = TAG_OR_TEXT.exec(text);
  while (match && match[0] !== OPENING_TAG) match = TAG_OR_TEXT.exec(text);
  return match?.index ?? -1;
}
