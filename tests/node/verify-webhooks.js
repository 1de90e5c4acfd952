// Prints how many of the webhooks in a file the Standard Webhooks project's library accepts. Usage: verify-webhooks.js SECRET FILE
const { readFileSync } = require("node:fs");
const { Webhook, WebhookVerificationError } = require("standardwebhooks");

const [secret, file] = process.argv.slice(2);
const verifier = new Webhook(secret);

function verifies({ body, headers }) {
  try {
    verifier.verify(body, headers);
    return true;
  } catch (error) {
    if (error instanceof WebhookVerificationError) return false;
    throw error;
  }
}

console.log(JSON.parse(readFileSync(file, "utf8")).filter(verifies).length);
