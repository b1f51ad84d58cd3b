-- A donor's donations, and the rules on them. RegionRules and DonationHistory are the twins of the rules in the service.

CREATE FUNCTION product_number(product text) RETURNS smallint LANGUAGE sql IMMUTABLE
RETURN CASE product WHEN 'plasma' THEN 1 WHEN 'platelets' THEN 2 ELSE 0 END;

-- The history on a donor's row. Either of their two latest dates that is not in it was whole blood.
CREATE FUNCTION donations_of(dates date[], products smallint[], listed date, reported date)
RETURNS TABLE (date date, product smallint) LANGUAGE sql IMMUTABLE AS $$
    SELECT * FROM unnest(dates, products)
    UNION ALL SELECT listed, 0::smallint WHERE listed IS NOT NULL AND array_position(dates, listed) IS NULL
    UNION ALL SELECT reported, 0::smallint
        WHERE reported IS NOT NULL AND reported IS DISTINCT FROM listed AND array_position(dates, reported) IS NULL
$$;

-- No rule looks further back than this. The two extra days allow for every time zone.
CREATE FUNCTION oldest_donation_that_bars() RETURNS date LANGUAGE sql STABLE
RETURN (matching_now() AT TIME ZONE 'UTC')::date - 367;

-- Copies the last year's donations to the donors' rows, in one statement with their latest date. Apart, a donation
-- of plasma would be whole blood for a moment, and cancel what it does not bar.
CREATE FUNCTION refresh_donations(donor_ids text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(donor_ids) > 0 THEN
        EXECUTE $q$
            UPDATE donors d SET
                donation_dates = h.dates, donation_products = h.products,
                reported_donation_on = greatest(d.reported_donation_on, h.reported)
            FROM (SELECT DISTINCT unnest($1)) AS given (id), LATERAL (
                SELECT array_agg(date ORDER BY date, product) FILTER (WHERE date >= $2) AS dates,
                    array_agg(product ORDER BY date, product) FILTER (WHERE date >= $2) AS products,
                    max(date) FILTER (WHERE is_reported) AS reported
                FROM (
                    SELECT date, unnest(coalesce(
                            array_agg(DISTINCT product_number(kind)) FILTER (WHERE kind NOT IN ('unstated', 'listed')),
                            '{0}')) AS product,
                        bool_or(kind <> 'listed') AS is_reported
                    FROM donations WHERE donor_id = given.id GROUP BY date) AS by_date) AS h
            WHERE d.id = given.id AND (d.donation_dates, d.donation_products, d.reported_donation_on)
                IS DISTINCT FROM (h.dates, h.products, greatest(d.reported_donation_on, h.reported))
        $q$ USING donor_ids, oldest_donation_that_bars();
    END IF;
END $$;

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
