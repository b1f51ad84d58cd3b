-- Whether an interval or the product's cap bars a day. A donor of unknown sex must pass as a woman and as a man. A rule
-- of their sex beats one for everybody, whose cap still holds where that names none.
CREATE FUNCTION breaks_donation_rules(
    rules jsonb, usual_interval int, donor_sex text, dates date[], products smallint[], listed date, reported date,
    asked_for text, day date) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    sex text;
    rule jsonb;
    own boolean;
    product int;
    intervals int[];
    cap int;
    given int;
BEGIN
    IF listed IS NOT NULL AND array_position(dates, listed) IS NULL THEN
        dates := dates || listed;
        products := products || 0::smallint;
    END IF;
    IF reported IS NOT NULL AND array_position(dates, reported) IS NULL THEN
        dates := dates || reported;
        products := products || 0::smallint;
    END IF;

    FOREACH sex IN ARRAY CASE WHEN donor_sex IS NULL THEN '{female,male}' ELSE ARRAY[donor_sex] END LOOP
        intervals := '{}';
        cap := NULL;
        FOR place IN 0 .. jsonb_array_length(rules) - 1 LOOP
            rule := rules -> place;
            own := rule ->> 'sex' = sex;
            CONTINUE WHEN NOT own;
            product := product_number(rule ->> 'product');
            IF own OR intervals[product] IS NULL THEN
                intervals[product] := rule -> 'intervalDays';
            END IF;
            IF rule ->> 'product' = asked_for AND (own OR cap IS NULL) THEN
                cap := coalesce((rule ->> 'maxPerYear')::int, cap);
            END IF;
        END LOOP;

        given := 0;
        FOR place IN 1 .. coalesce(cardinality(dates), 0) LOOP
            IF dates[place] + coalesce(intervals[products[place]], usual_interval) > day THEN
                RETURN true;
            END IF;
            given := given + (products[place] = product_number(asked_for) AND dates[place] + 365 > day)::int;
        END LOOP;
        IF given >= cap THEN
            RETURN true;
        END IF;
    END LOOP;
    RETURN false;
END $$;
