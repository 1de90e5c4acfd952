// Every date is shown and typed in the plant's time zone, wherever the browser is.

import { site } from './site.js';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

/** Within half a year, a day and a month can mean only one date. */
const DAYS_WITHOUT_YEAR = 180;

const NEAR_DAYS = { '-1': 'Yesterday', 0: 'Today', 1: 'Tomorrow' };
const formats = new Map();

function format(time, options) {
  const key = JSON.stringify([site.timeZone, options]);
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat('en-GB', { ...options, hourCycle: 'h23', timeZone: site.timeZone }));
  return formats.get(key).format(new Date(time));
}

/** What the plant's clocks show at a time, as 2026-03-02T06:00. */
export function wallTime(time) {
  const [date, month, year] = format(time, { day: '2-digit', month: '2-digit', year: 'numeric' }).split('/');
  return `${year.padStart(4, '0')}-${month}-${date}T${hour(time)}`;
}

/** The time at which the plant's clocks show this. The second step is for a guess that lies across a change of the clocks. */
export function fromWallTime(text) {
  const wanted = Date.parse(`${text}Z`);
  const corrected = guess => guess + wanted - Date.parse(`${wallTime(guess)}Z`);
  return new Date(corrected(corrected(wanted))).toISOString();
}

export const hour = time => format(time, { hour: '2-digit', minute: '2-digit' });

export const daysFromToday = time => (Date.parse(wallTime(time).slice(0, 10)) - Date.parse(wallTime(site.now).slice(0, 10))) / DAY;

export function day(time) {
  const year = Math.abs(daysFromToday(time)) > DAYS_WITHOUT_YEAR ? 'numeric' : undefined;
  return NEAR_DAYS[daysFromToday(time)] ?? format(time, { weekday: 'short', day: 'numeric', month: 'short', year }).replace(',', '');
}

export const when = time => `${day(time)} ${hour(time)}`;

/** As `when`, for the middle of a sentence. */
export const whenWithin = time => daysFromToday(time) in NEAR_DAYS ? when(time).toLowerCase() : when(time);

export const clock = time => format(time, { dateStyle: 'medium', timeStyle: 'medium' });
