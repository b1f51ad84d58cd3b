// One day of a pipeline, through the client generated from openapi.yaml. It compiles under `strict` only while the
// description says which fields are always there.
import { Api, type ProblemDetails } from './obj/client.js';

export async function playDay(baseUrl: string, key: string, customFetch: typeof fetch) {
  const api = new Api({ baseUrl, customFetch, securityWorker: () => ({ headers: { Authorization: `Bearer ${key}` } }) });
  const place = { region: 'pune', latitude: 18.5, longitude: 73.85 };

  await api.sandbox.putClock({ now: '2030-03-01T06:00:00Z' });
  await api.regions.putRegion('pune', { timeZone: 'Asia/Kolkata', policy: { name: 'priced', gamma: 0.5, fairness: 'floor' } });
  await api.recipients.putRecipient('drive', { ...place, kind: 'event', bloodTypes: ['A+'] });
  await api.recipients.putAvailability('drive', [{ date: '2030-03-01', available: true }]);
  for (const id of ['d1', 'd2', 'd3']) {
    await api.donors.putDonor(id, { ...place, bloodType: 'O-', firstDay: '2030-03-01' });
  }

  await api.donors.optOut('d3');
  await api.donors.getCandidates('d1');
  const { runs, notifications } = (await api.match.matchToday({ wait: 600 })).data;
  const ids = (await api.notifications.claimNotifications({ limit: 10 })).data.items.map((item) => item.id!);
  await api.notifications.ackNotifications(ids.map((id) => ({ id, status: 'sent' })));
  await api.feedback.postFeedback({ notificationId: ids[0], action: 'appointment' });
  await api.feedback.postFeedback([{ notificationId: ids[0], action: 'donation' }]);

  return {
    runs: runs.map((run) => `${run.region} ${run.status}`),
    donors: notifications.items.map((item) => item.donorId.toUpperCase()),
    sent: (await api.notifications.listNotifications({ status: 'sent' })).data.items.length,
    gamma: (await api.metrics.getFairness({ region: 'pune' })).data.proportionality,
    rate: (await api.metrics.getActions()).data.rate,
    refusal: await api.donors.putDonor('d4', { ...place, latitude: 91 }).catch((answer: { error: ProblemDetails }) => answer.error.status),
  };
}
