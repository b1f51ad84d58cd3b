-- Look-alike donor ids. Keys are stored, in an index and as the hashes of erased ids, so once released these functions
-- must never give another result. None depends on the database's locale.

-- Lower case without accents, with ASCII digits and dashes. lower() knows these alphabets only in some locales.
CREATE FUNCTION fold_unicode(id text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (
    SELECT coalesce(string_agg(CASE
        WHEN c < 128 THEN letter
        -- Accents, and marks that take no room.
        WHEN c BETWEEN x'300'::int AND x'36F'::int OR c BETWEEN x'200B'::int AND x'200F'::int
            OR c BETWEEN x'202A'::int AND x'202E'::int OR c IN (x'AD'::int, x'2060'::int, x'FEFF'::int) THEN ''
        WHEN c BETWEEN x'2010'::int AND x'2015'::int OR c = x'2212'::int THEN '-'
        WHEN c IN (x'2018'::int, x'2019'::int) THEN ''''
        -- Sharp s, dotless i and final sigma, which do not survive a round trip through upper case.
        WHEN c IN (x'DF'::int, x'1E9E'::int) THEN 'ss'
        WHEN c = x'131'::int THEN 'i'
        WHEN c = x'3C2'::int THEN chr(c + 1)
        -- Latin, Greek, Cyrillic and Armenian capitals.
        WHEN c IN (x'C6'::int, x'D0'::int, x'D8'::int, x'DE'::int)
            OR c BETWEEN x'391'::int AND x'3A9'::int OR c BETWEEN x'410'::int AND x'42F'::int THEN chr(c + 32)
        WHEN c IN (x'110'::int, x'126'::int, x'141'::int, x'14A'::int, x'152'::int, x'166'::int) THEN chr(c + 1)
        WHEN c = x'18F'::int THEN chr(x'259'::int)
        WHEN c BETWEEN x'400'::int AND x'40F'::int THEN chr(c + 80)
        WHEN c BETWEEN x'48A'::int AND x'4BF'::int OR c BETWEEN x'4D0'::int AND x'52F'::int THEN chr(c | 1)
        WHEN c BETWEEN x'531'::int AND x'556'::int THEN chr(c + 48)
        -- Arabic, Persian and Thai digits, and those of the Indic scripts.
        WHEN c & ~15 IN (x'660'::int, x'6F0'::int, x'E50'::int) AND c & 15 < 10 THEN (c & 15)::text
        WHEN c BETWEEN x'966'::int AND x'DEF'::int AND c & 127 BETWEEN 102 AND 111 THEN ((c & 127) - 102)::text
        ELSE letter END, '' ORDER BY place), '')
    FROM unnest(string_to_array(normalize(id, NFKD), NULL)) WITH ORDINALITY AS letters (letter, place), ascii(letter) AS c);

-- The whole rule. A dash between digits stays, since 1-23 and 12-3 are often different donors.
CREATE FUNCTION fold_donor_id(id text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
SET search_path FROM CURRENT AS $$
DECLARE
    folded text COLLATE "C" := id;
BEGIN
    IF octet_length(id) > length(id) AND getdatabaseencoding() = 'UTF8' THEN
        -- Some characters decompose into many, and the key must fit an index.
        folded := left(fold_unicode(id), 400);
    END IF;
    folded := lower(replace(folded, ' ', ''));

    -- A spreadsheet's mark for text, quotes, or the braces of a GUID.
    IF folded ~ '^[''"{=]' THEN
        folded := btrim(folded, '''"{}=');
    END IF;

    IF folded ~ '^\+[-0-9().]*[-()][-0-9().]*$' THEN
        -- A phone number.
        folded := translate(folded, '-().', '');
    ELSIF folded ~ '^\+?[1-9][0-9]{0,2}([.,''][0-9]{2,3})*[.,''][0-9]{3}([.,]00?)?$' THEN
        -- Grouped digits: 12,345 or 12.345,00.
        folded := translate(regexp_replace(folded, '[.,]00?$', ''), '.,''', '');
    ELSIF folded ~ '^[-+]?[0-9]+[.,]0+$' THEN
        folded := rtrim(rtrim(folded, '0'), '.,');
    END IF;

    IF folded ~ '^\+?[0-9]+$' THEN
        folded := coalesce(nullif(ltrim(folded, '+0'), ''), '0');
    END IF;
    RETURN folded;
END $$;

-- What an id has in common with its look-alikes. It equals fold_donor_id, and is inlined and quick for the usual ids.
CREATE FUNCTION donor_id_key(id text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE
    WHEN id COLLATE "C" ~ '^(?:[A-Za-z][!-~]*|[1-9][0-9]*)$' THEN lower(id COLLATE "C")
    WHEN id COLLATE "C" ~ '^[+0]0*[1-9][0-9]*$' THEN ltrim(id, '+0')
    WHEN id COLLATE "C" ~ '^[0-9]+[-A-Za-z_/:][!-~]*$' THEN lower(id COLLATE "C")
    ELSE fold_donor_id(id) END;

-- Most ids are their key, or their key in capitals, and the primary key finds those. Only the rest need an index.
CREATE FUNCTION donor_id_needs_index(id text) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN donor_id_key(id) <> lower(id COLLATE "C") OR (id <> lower(id COLLATE "C") AND id <> upper(id COLLATE "C"));
