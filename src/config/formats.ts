/** The forms that a setting's value can have. Flags, inputs and `tilecheck.yml` all give it as text. */
import { macroName, type Shard } from '../verify';

export interface Format<Value> {
  /** Completes "it takes ...". */
  readonly wanted: string;
  /** As JSON Schema. */
  readonly schema: object;
  /** Undefined if the text is not of this form. */
  read(text: string): Value | undefined;
}

const IDENTIFIER = /^[\p{L}_$][\p{L}\d_$]*$/u;
/** Timers overflow after 24 days, so anything longer than a week is a week. */
const LONGEST_SECONDS = 7 * 24 * 3600;

export function choice<const Value extends string>(values: readonly Value[], remark = ''): Format<Value> {
  return {
    wanted: (values.length <= 2 ? values.join(' or ') : `one of ${values.join(', ')}`) + remark,
    schema: { enum: values.map((value) => (value === 'true' || value === 'false' ? value === 'true' : value)) },
    read: (text) => values.find((value) => value.toLowerCase() === text.toLowerCase()),
  };
}

export const BOOLEAN: Format<boolean> = {
  wanted: 'true or false',
  schema: { type: 'boolean' },
  read: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined),
};

export const SECONDS: Format<number> = {
  wanted: 'a number of seconds above 0',
  schema: { type: 'number', exclusiveMinimum: 0 },
  read: (text) => (/^\d*\.?\d+$/.test(text) && Number(text) > 0 ? Math.min(Number(text), LONGEST_SECONDS) : undefined),
};

export const COUNT: Format<number> = {
  wanted: 'a whole number above 0',
  schema: { type: 'integer', minimum: 1 },
  read: (text) => (/^[1-9]\d*$/.test(text) ? Number(text) : undefined),
};

export const SHARD: Format<Shard> = {
  wanted: 'K/N with K from 1 to N, such as 2/4',
  schema: { type: 'string' },
  read(text) {
    const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
    return index >= 1 && index <= count ? { index, count } : undefined;
  },
};

export const PATH = textThat('a path', (text) => text !== '' && !text.includes('\0'));
export const C_NAME = textThat('a C name', (text) => IDENTIFIER.test(text));
export const DEFINITION = textThat(
  'NAME or NAME=VALUE',
  (text) => IDENTIFIER.test(macroName(text)) && !text.includes('\0'),
);

export function textThat(wanted: string, isValid: (text: string) => boolean): Format<string> {
  return { wanted, schema: { type: 'string' }, read: (text) => (isValid(text) ? text : undefined) };
}
