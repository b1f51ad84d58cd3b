-- The batches that notified anyone, with the scale of their weights: the model, or the experiment whose arms had several.
CREATE VIEW scored_batches AS
SELECT id, region_id, date, coalesce(model_id, experiment_id, '') AS model FROM runs WHERE notified > 0
UNION ALL
SELECT id, region_id, date, model_id FROM appeal_rounds WHERE notified > 0;
