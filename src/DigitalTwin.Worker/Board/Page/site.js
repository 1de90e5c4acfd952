/** What the worker last said of the plant and of who is looking. Dates, costs and buttons everywhere go by it. */
export const site = { now: null, timeZone: 'UTC', followsEvents: false, currency: null, access: {} };
