// Validates documents against the AsyncAPI Initiative's own JSON Schema for version 3.0.
// Usage: node check-asyncapi.js FILE...   Prints a line for each faulty file, and ends with 1 if there are any.
const fs = require('fs');
const path = require('path');
const Ajv = require('ajv');

const schema = require('@asyncapi/specs').schemasWithoutId['3.0.0'];
const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);

// The schema lets any text stand as a reference, so each is followed too.
function* brokenReferences(document, node) {
  if (node === null || typeof node !== 'object') return;
  if (node.$ref && node.$ref.split('/').slice(1).reduce((at, key) => at?.[key], document) === undefined) yield `${node.$ref} leads nowhere`;
  for (const child of Object.values(node)) yield* brokenReferences(document, child);
}

for (const file of process.argv.slice(2)) {
  const document = JSON.parse(fs.readFileSync(file, 'utf8'));
  const invalid = validate(document) ? [] : validate.errors.map(error => `${error.instancePath} ${error.message}`);
  const faults = [...invalid, ...brokenReferences(document, document)];
  if (faults.length > 0) {
    console.log(`${path.basename(file)}: ${faults.join('; ')}`);
    process.exitCode = 1;
  }
}
