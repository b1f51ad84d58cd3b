-- The notifications that could still be sent, with why each must not be.
CREATE VIEW unsent_notifications AS
SELECT n.id, n.run_id, n.donor_id, n.recipient_id,
    donor_is_barred(d, r, p.product, n.date, coalesce(n.visit_date, n.date), n.appeal_id IS NOT NULL) AS barred,
    appeal.closed_at IS NOT NULL OR NOT recipient_is_open(p, a, n.date, coalesce(n.visit_date, n.date))
        OR is_booked_out(p, a, t) AS closed,
    NOT edge_exists(d, p.region_id, p.latitude, p.longitude, p.product, coalesce(nullif(appeal.blood_types, '{}'), p.blood_types),
        coalesce(appeal.radius_km, r.radius_km)) OR p.region_id <> n.region_id
        OR appeal.categories IS NOT NULL AND NOT has_categories(d.attributes, appeal.categories) AS edge_gone
FROM notifications n
JOIN donors d ON d.id = n.donor_id
JOIN recipients p ON p.id = n.recipient_id
JOIN regions r ON r.id = n.region_id
LEFT JOIN appeals appeal ON appeal.id = n.appeal_id
LEFT JOIN availability a ON a.recipient_id = n.recipient_id AND a.date = coalesce(n.visit_date, n.date)
LEFT JOIN visit_tallies t ON t.recipient_id = n.recipient_id AND t.date = n.visit_date
WHERE n.status = 'chosen';
