-- Whether a donor gets no message of any kind.
CREATE FUNCTION is_out_of_touch(opted_out boolean, awaits_consent boolean, unreachable boolean) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$ SELECT opted_out OR awaits_consent OR unreachable $$;
