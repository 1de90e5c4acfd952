import { site } from './site.js';

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const entered = new Intl.NumberFormat('en', { maximumSignificantDigits: 5, maximumFractionDigits: 2, roundingPriority: 'morePrecision' });
const UNITS = { second: 's', minute: 'min', hour: 'h' };

export const NONE = '–';

/** Three significant digits, but never rounded to tens: a lot of 1,234 is not 1,230. */
export function number(value) {
  if (value == null) return NONE;
  const size = Math.abs(value);
  const text = size >= 1e12 || (size > 0 && size < 1e-5) ? value.toExponential(2) : (size >= 100 ? whole : short).format(value || 0);
  return text.replace(/^-/, '−');
}

const withUnit = (text, unit) => unit && text !== NONE ? `${text}\u00A0${unit}` : text;

export const measure = (value, unit) => withUnit(number(value), unit);

/** With as many digits as a person would enter. */
export const exact = (value, unit) => withUnit(entered.format(value), unit);

export const money = amount => measure(amount, site.currency);

/** The heading of a column or an axis, with the unit of its figures. */
export const inUnit = (heading, unit) => unit ? `${heading} (${unit})` : heading;

export const inMoney = heading => inUnit(heading, site.currency);

export const percent = share => share > 0 && share < 0.001 ? '<0.1%' : `${(100 * share).toFixed(share < 0.1 && share > 0 ? 1 : 0)}%`;

export const count = (amount, noun) => `${number(amount)} ${noun}${number(amount) === '1' ? '' : 's'}`;

export const duration = (length, unit) => length == null ? NONE : unit in UNITS ? `${number(length)}\u00A0${UNITS[unit]}` : count(length, unit);

export const due = (length, unit) => length <= 0 && length != null ? 'Now' : duration(length, unit);

export function ago(time, now) {
  if (!time) return 'Never';
  const seconds = (new Date(now) - new Date(time)) / 1000;
  if (seconds < 10) return 'Just now';
  if (seconds < 90) return `${Math.round(seconds)} s ago`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min ago`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h ago` : `${Math.round(seconds / 86400)} days ago`;
}

export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** A field's name as words: wornRunning is "Worn running". */
export const words = name => capital(name.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`).replace(/\bpm(s?)\b/, 'PM$1'));
