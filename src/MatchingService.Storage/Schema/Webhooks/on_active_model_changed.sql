-- A rollback makes the model before it active again.
CREATE FUNCTION on_active_model_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('model.activated', jsonb_build_object('modelId', model_id, 'rollback', TG_OP = 'UPDATE'))
    FROM (SELECT model_id FROM model_activations WHERE rolled_back_at IS NULL ORDER BY id DESC LIMIT 1) AS active;
    RETURN NULL;
END $$;

CREATE TRIGGER activated AFTER INSERT ON model_activations FOR EACH ROW EXECUTE FUNCTION on_active_model_changed();

CREATE TRIGGER rolled_back AFTER UPDATE ON model_activations FOR EACH ROW
WHEN (OLD.rolled_back_at IS NULL AND NEW.rolled_back_at IS NOT NULL) EXECUTE FUNCTION on_active_model_changed();
