// Prints, for each request in the JSON argument, whether the Standard Webhooks project's own library accepts it.
import { Webhook } from 'standardwebhooks';

const [secret, requests] = process.argv.slice(2);
for (const { Body, Headers } of JSON.parse(requests)) {
  try {
    new Webhook(secret).verify(Body, Headers);
    console.log('accepted');
  } catch {
    console.log('refused');
  }
}
