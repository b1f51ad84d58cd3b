// Prints, for each request in the JSON argument, whether the Standard Webhooks project's own library accepts it.
import { Webhook } from 'standardwebhooks';

const [secret, requests] = process.argv.slice(2);
for (const { Body, Headers, ArrivedAtMs } of JSON.parse(requests)) {
  // The library refuses a request that is five minutes old, so each is judged as of its arrival.
  Date.now = () => ArrivedAtMs;
  try {
    new Webhook(secret).verify(Body, Headers);
    console.log('accepted');
  } catch {
    console.log('refused');
  }
}
