BEGIN TRANSACTION;
CREATE TABLE rdcore_publications (
	id VARCHAR(14) NOT NULL,
	base_url TEXT,
	title TEXT,
	content TEXT,
	stamp VARCHAR(16),
	published DATE,
	updated DATE,
	correction TEXT,
	corrected DATE,
	withdrawn DATE,
	PRIMARY KEY (id)
);
INSERT INTO "rdcore_publications" VALUES('bcdfghjkmnpqr','https://example.org/rdcore','A made-up study','{"rdcore_study":1,"method":"score","level":0.95,"min_count":0,"design":"randomized","language":"en","scale":{},"branding":{"title":"A made-up study"},"arms":[{},{}],"groups":[{}],"outcomes":[{"kind":"risk","counts":[[[150,1500],[600,1500]]]}]}','0123456789ab','2026-03-31','2026-04-02','A made-up typo.','2026-04-02',NULL);
INSERT INTO "rdcore_publications" VALUES('23456789bcdfg',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'2026-04-03');
CREATE TABLE rdcore_schema (
	version INTEGER NOT NULL
);
INSERT INTO "rdcore_schema" VALUES(1);
COMMIT;
