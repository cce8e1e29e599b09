CREATE TABLE public.rdcore_publications (
    id character varying(14) NOT NULL,
    base_url text,
    title text,
    content text,
    stamp character varying(16),
    published date,
    updated date,
    correction text,
    corrected date,
    withdrawn date
);
CREATE TABLE public.rdcore_schema (
    version integer NOT NULL
);
INSERT INTO public.rdcore_publications VALUES ('bcdfghjkmnpqr', 'https://example.org/rdcore', 'A made-up study', '{"rdcore_study":1,"method":"score","level":0.95,"min_count":0,"design":"randomized","language":"en","scale":{},"branding":{"title":"A made-up study"},"arms":[{},{}],"groups":[{}],"outcomes":[{"kind":"risk","counts":[[[150,1500],[600,1500]]]}]}', '0123456789ab', '2026-03-31', '2026-04-02', 'A made-up typo.', '2026-04-02', NULL);
INSERT INTO public.rdcore_publications VALUES ('23456789bcdfg', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2026-04-03');
INSERT INTO public.rdcore_schema VALUES (1);
ALTER TABLE ONLY public.rdcore_publications
    ADD CONSTRAINT rdcore_publications_pkey PRIMARY KEY (id);
