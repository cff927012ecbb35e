-- A store of version 1, as SQL: a model, a finished job with its shared plan, a queued job, and a token whose
-- secret is "sample". Never edit it: every later Pathloom must open it.
PRAGMA auto_vacuum = FULL;
PRAGMA application_id = 1347178317;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE models (
  sequence INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, created TEXT NOT NULL,
  facts TEXT NOT NULL, json TEXT NOT NULL);
INSERT INTO models VALUES(1,'2253a7b87c6b9fd2','tetra','2026-12-20T02:53:38Z','{"nodes":4,"edges":6,"size_mm":[20.0,17.0,15.0],"warnings":[]}',replace('{"format":"pathloom-model","version":1,"name":"tetra","nodes":[0,0,0,20,0,0,10,17,0,10,6,15],"edges":[0,1,1,2,2,0,0,3,3,1,2,3]}\n','\n',char(10)));
CREATE TABLE plans (
  sequence INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, created TEXT NOT NULL,
  job TEXT NOT NULL, summary TEXT NOT NULL, json TEXT NOT NULL);
INSERT INTO plans VALUES(1,'f8b5d9fc5cff7c62','tetra','2026-12-20T02:53:38Z','ec77f0846437e202','{"process":"wireframe","planner":"greedy","optimal":false,"metrics":{"strokes":2,"travel_mm":18.601075237738275,"peak_sag_mm":0.000743079907761935,"peak_step":3,"peak_node":3,"final_sag_mm":1.3055091397296548e-06,"mean_sag_mm":0.0001815793205643516,"collisions":0,"max_tilt_deg":10,"rotation_deg":10},"statistics":{},"notes":[],"warnings":[]}',replace('{"format":"pathloom-plan","version":1,"process":"wireframe","planner":"greedy","optimal":false,"metrics":{"strokes":2,"travel_mm":18.601075237738275,"peak_sag_mm":0.000743079907761935,"peak_step":3,"peak_node":3,"final_sag_mm":1.3055091397296548e-06,"mean_sag_mm":0.0001815793205643516,"collisions":0,"max_tilt_deg":10,"rotation_deg":10},"statistics":{},"notes":[],"warnings":[],"options":{"process":"wireframe","planner":"greedy","effort":1,"refine":false,"seed":1,"time-limit":null,"start":null,"starts":null,"threads":null,"strut-diameter":null,"young":null,"poisson":null,"density":null,"max-tilt":60,"fixed-head":false,"head-radius":32,"head-cone":41,"head-length":191,"sag-tolerance":1,"sag-weight":1,"rotation-weight":1,"stroke-weight":1,"regions":false,"turn-weight":1,"fibre-weight":1,"closed-loop":false,"single-pass":"","double-pass":"","dead-ends":"reverse","laser-power":200,"scan-speed":1000,"absorptivity":0.35,"spot":0.05,"jump-speed":5000,"jump-delay":0.2,"conductivity":22.5,"metal-density":7900,"specific-heat":600,"ambient":300,"melting":1700,"max-jumps":null,"max-stroke":null,"max-scan-time":null,"heat-weight":1,"rings":6,"backend":"tuned","choice":"best-episode","discount":"gaussian","shaping":true,"learning":true,"pattern-encoding":true,"history":true,"learning-rate":0.0005,"gamma":0.98,"epsilon":0.5,"target-sync":10,"replay-size":500,"max-episodes":500,"prior-count":10},"model":{"name":"tetra","nodes":[0,0,0,20,0,0,10,17,0,10,6,15],"edges":[0,1,1,2,2,0,0,3,3,1,2,3]},"strokes":[{"nodes":[0,2,1,0,3,2],"axes":[0,0,1,0,0,1,0,0,1,0,0,1,0,0,1,0.08682408883346518,0.15038373318043527,0.984807753012208]},{"nodes":[3,1],"axes":[0.08682408883346518,0.15038373318043527,0.984807753012208,0.08682408883346518,0.15038373318043527,0.984807753012208]}]}\n','\n',char(10)));
CREATE TABLE jobs (
  sequence INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, model TEXT NOT NULL,
  refine TEXT NOT NULL, options TEXT NOT NULL, reuse_priors INTEGER NOT NULL, process TEXT NOT NULL,
  rings INTEGER NOT NULL, state TEXT NOT NULL, created TEXT NOT NULL, started TEXT, finished TEXT,
  plan TEXT REFERENCES plans (id) ON DELETE SET NULL, error TEXT,
  cancelling INTEGER NOT NULL DEFAULT 0, best_summary TEXT, best_plan TEXT, priors BLOB);
INSERT INTO jobs VALUES(1,'ec77f0846437e202','tetra','2253a7b87c6b9fd2','','{"planner":"greedy"}',0,'wireframe',6,'done','2026-12-20T02:53:38Z','2026-12-20T02:53:38Z','2026-12-20T02:53:38Z','f8b5d9fc5cff7c62','',0,NULL,NULL,NULL);
INSERT INTO jobs VALUES(2,'00000000000000a2','tetra','2253a7b87c6b9fd2','','{"planner":"greedy"}',0,'wireframe',6,'queued','2026-12-20T02:53:38Z',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL);
CREATE TABLE shares (
  sequence INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE,
  plan TEXT NOT NULL REFERENCES plans (id) ON DELETE CASCADE, created TEXT NOT NULL, view TEXT NOT NULL);
INSERT INTO shares VALUES(1,'fb6c287d5ee00a60fe28b4d39b2a5c700646e497e39639fe','f8b5d9fc5cff7c62','2026-12-20T02:53:38Z','{"step":2}');
CREATE TABLE priors (
  process TEXT NOT NULL, rings INTEGER NOT NULL, updated TEXT NOT NULL, bytes BLOB NOT NULL,
  PRIMARY KEY (process, rings));
CREATE TABLE tokens (
  sequence INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, role TEXT NOT NULL, created TEXT NOT NULL,
  digest TEXT NOT NULL UNIQUE);
INSERT INTO tokens VALUES(1,'sample','operator','2026-12-20T02:53:38Z','4a6dd804a7299cc59e1ea2405beeb42dd12e404cbafbfae5049a6ab072304a81');
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX jobs_by_plan ON jobs (plan);
CREATE INDEX shares_by_plan ON shares (plan);
COMMIT;
