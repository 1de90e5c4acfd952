// Reads an iCalendar file with ical.js, and prints its events as one line of JSON.
const fs = require('node:fs');
const ICAL = require('ical.js');

const calendar = new ICAL.Component(ICAL.parse(fs.readFileSync(process.argv[2], 'utf8')));
console.log(JSON.stringify(calendar.getAllSubcomponents('vevent').map(component => {
  const { uid, sequence, summary, description, location, startDate, endDate } = new ICAL.Event(component);
  const [status, url] = ['status', 'url'].map(name => component.getFirstPropertyValue(name));
  return { uid, sequence, summary, description, location, status, url, start: startDate.toJSDate(), end: endDate.toJSDate() };
})));
