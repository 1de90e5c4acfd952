// Validates dashboards against the types that Grafana publishes in @grafana/schema, turned into JSON Schema.
// Usage: node check-dashboards.js FILE...   Prints a line for each fault, and ends with 1 if there are any.
const fs = require('fs');
const path = require('path');
const Ajv = require('ajv');
const { createGenerator } = require('ts-json-schema-generator');

const source = { path: path.join(__dirname, 'grafana-types.ts'), tsconfig: path.join(__dirname, 'tsconfig.json') };
const { properties: types } = createGenerator({ ...source, expose: 'none', topRef: false, skipTypeCheck: true, jsDoc: 'none' }).createSchema('Grafana');
const ajv = new Ajv({ strict: false });

// An annotation's target is there for its data source to extend.
types.dashboard.properties.annotations.properties.list.items.properties.target.additionalProperties = true;

let faults = 0;
function check(place, schema, value) {
  const validate = schema && ajv.compile(schema);
  if (validate?.(value)) return;
  faults++;
  const errors = validate?.errors.map(error => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
  console.log(`${place}: ${errors?.join('; ') ?? 'Grafana has no such thing'}`);
}

for (const file of process.argv.slice(2)) {
  const dashboard = JSON.parse(fs.readFileSync(file, 'utf8'));
  const name = path.basename(file);
  check(name, types.dashboard, dashboard);

  // A panel's options and overrides are free-form in the dashboard's type, so each is held against its own panel's.
  for (const panel of dashboard.panels.filter(panel => panel.type !== 'row')) {
    const place = `${name}, ${panel.title}`;
    const custom = types[`${panel.type}Field`];
    check(`${place}, options`, types[panel.type], panel.options);
    if (panel.fieldConfig.defaults.custom) check(`${place}, custom`, custom, panel.fieldConfig.defaults.custom);
    for (const { id, value } of panel.fieldConfig.overrides.flatMap(override => override.properties)) {
      const [owner, key] = id.startsWith('custom.') ? [custom, id.slice('custom.'.length)] : [types.field, id];
      check(`${place}, override ${id}`, owner?.properties[key], value);
    }
  }
}
process.exit(faults ? 1 : 0);
