BEGIN TRANSACTION;
CREATE TABLE access_keys (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	user_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	label TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	expires_at DATETIME, 
	CONSTRAINT fk_access_keys_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_access_keys_digest UNIQUE (digest)
);
CREATE TABLE account_changes (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	account TEXT NOT NULL, 
	change TEXT NOT NULL, 
	CONSTRAINT pk_account_changes PRIMARY KEY (id)
);
INSERT INTO "account_changes" VALUES(1,'2027-01-18 19:02:35.000000','test','engineer1','added as engineer');
CREATE TABLE actions (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action TEXT NOT NULL, 
	actor TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	CONSTRAINT pk_actions PRIMARY KEY (id), 
	CONSTRAINT fk_actions_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
INSERT INTO "actions" VALUES(1,1,'2027-01-11 19:00:40.000000','collect','engineer','18 quarter hours of 2 signals');
INSERT INTO "actions" VALUES(2,1,'2027-01-18 19:01:20.000000','propose','daemon','plan day: a new timing would save 38% of the delay');
INSERT INTO "actions" VALUES(3,1,'2027-01-18 19:02:35.000000','collect','engineer','18 quarter hours of 2 signals');
CREATE TABLE alarms (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	controller TEXT, 
	kind TEXT NOT NULL, 
	message TEXT NOT NULL, 
	opened_at DATETIME NOT NULL, 
	closed_at DATETIME, acknowledged_at DATETIME, acknowledged_by TEXT, shelved_until DATETIME, shelved_by TEXT, note TEXT DEFAULT '' NOT NULL, noted_by TEXT, 
	CONSTRAINT pk_alarms PRIMARY KEY (id), 
	CONSTRAINT fk_alarms_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0004');
CREATE TABLE controllers (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	url TEXT NOT NULL, 
	patterns JSON NOT NULL, 
	options JSON NOT NULL, 
	lock_sequence BOOLEAN NOT NULL, 
	accept_yellow_trap BOOLEAN NOT NULL, 
	runs_other_nodes BOOLEAN NOT NULL, 
	credentials TEXT, 
	address TEXT, "key" TEXT, control TEXT DEFAULT 'fixed' NOT NULL, force_off TEXT DEFAULT 'floating' NOT NULL, log_id TEXT, detectors JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT pk_controllers PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_controllers_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "controllers" VALUES(1,0,'S1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'street
S1','actuated','floating','streetS1','[{"channel": 1, "phase": 2, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBR", "EBT"], "signal": "S1"}, {"channel": 2, "phase": 2, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 3, "phase": 5, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBL"], "signal": "S1"}, {"channel": 4, "phase": 5, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 5, "phase": 6, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBR", "WBT"], "signal": "S1"}, {"channel": 6, "phase": 6, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 7, "phase": 1, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBL"], "signal": "S1"}, {"channel": 8, "phase": 1, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 9, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBR", "NBT"], "signal": "S1"}, {"channel": 10, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 11, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBL"], "signal": "S1"}, {"channel": 12, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 13, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBR", "SBT"], "signal": "S1"}, {"channel": 14, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 15, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBL"], "signal": "S1"}, {"channel": 16, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}]');
INSERT INTO "controllers" VALUES(1,1,'S2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'street
S2','actuated','floating','streetS2','[{"channel": 1, "phase": 2, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBR", "EBT"], "signal": "S2"}, {"channel": 2, "phase": 2, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 3, "phase": 5, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBL"], "signal": "S2"}, {"channel": 4, "phase": 5, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 5, "phase": 6, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBR", "WBT"], "signal": "S2"}, {"channel": 6, "phase": 6, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 7, "phase": 1, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBL"], "signal": "S2"}, {"channel": 8, "phase": 1, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 9, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBR", "NBT"], "signal": "S2"}, {"channel": 10, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 11, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBL"], "signal": "S2"}, {"channel": 12, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 13, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBR", "SBT"], "signal": "S2"}, {"channel": 14, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 15, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBL"], "signal": "S2"}, {"channel": 16, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}]');
INSERT INTO "controllers" VALUES(2,0,'1-1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
1-1','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,1,'1-2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
1-2','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,2,'1-3','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
1-3','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,3,'2-1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
2-1','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,4,'2-2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
2-2','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,5,'2-3','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
2-3','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,6,'3-1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
3-1','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(2,7,'3-2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'town
3-2','fixed','floating',NULL,'[]');
INSERT INTO "controllers" VALUES(3,0,'S1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'street
S1','actuated','floating','streetS1','[{"channel": 1, "phase": 2, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBR", "EBT"], "signal": "S1"}, {"channel": 2, "phase": 2, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 3, "phase": 5, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBL"], "signal": "S1"}, {"channel": 4, "phase": 5, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 5, "phase": 6, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBR", "WBT"], "signal": "S1"}, {"channel": 6, "phase": 6, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 7, "phase": 1, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBL"], "signal": "S1"}, {"channel": 8, "phase": 1, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 9, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBR", "NBT"], "signal": "S1"}, {"channel": 10, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 11, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBL"], "signal": "S1"}, {"channel": 12, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 13, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBR", "SBT"], "signal": "S1"}, {"channel": 14, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}, {"channel": 15, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBL"], "signal": "S1"}, {"channel": 16, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S1"}]');
INSERT INTO "controllers" VALUES(3,1,'S2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL,'street
S2','actuated','floating','streetS2','[{"channel": 1, "phase": 2, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBR", "EBT"], "signal": "S2"}, {"channel": 2, "phase": 2, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 3, "phase": 5, "function": "advance", "distance": 110.0, "speed": null, "movements": ["EBL"], "signal": "S2"}, {"channel": 4, "phase": 5, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 5, "phase": 6, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBR", "WBT"], "signal": "S2"}, {"channel": 6, "phase": 6, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 7, "phase": 1, "function": "advance", "distance": 110.0, "speed": null, "movements": ["WBL"], "signal": "S2"}, {"channel": 8, "phase": 1, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 9, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBR", "NBT"], "signal": "S2"}, {"channel": 10, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 11, "phase": 8, "function": "advance", "distance": 110.0, "speed": null, "movements": ["NBL"], "signal": "S2"}, {"channel": 12, "phase": 8, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 13, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBR", "SBT"], "signal": "S2"}, {"channel": 14, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}, {"channel": 15, "phase": 4, "function": "advance", "distance": 110.0, "speed": null, "movements": ["SBL"], "signal": "S2"}, {"channel": 16, "phase": 4, "function": "presence", "distance": null, "speed": null, "movements": [], "signal": "S2"}]');
CREATE TABLE corridors (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	revision_id INTEGER, 
	mode TEXT NOT NULL, 
	active_id INTEGER, 
	open_id INTEGER, 
	released_id INTEGER, 
	owner TEXT, 
	locked_by TEXT, sent JSON, network_id INTEGER, 
	CONSTRAINT pk_corridors PRIMARY KEY (id), 
	CONSTRAINT uq_corridors_name UNIQUE (name)
);
INSERT INTO "corridors" VALUES(1,'street',3,'live',5,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "corridors" VALUES(2,'town',2,'live',6,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "corridors" VALUES(3,'E1',NULL,'retired',NULL,NULL,NULL,NULL,NULL,NULL,2);
INSERT INTO "corridors" VALUES(4,'E2',NULL,'retired',NULL,NULL,NULL,NULL,NULL,NULL,2);
INSERT INTO "corridors" VALUES(5,'N1',NULL,'retired',NULL,NULL,NULL,NULL,NULL,NULL,2);
INSERT INTO "corridors" VALUES(6,'N2',NULL,'retired',NULL,NULL,NULL,NULL,NULL,NULL,2);
CREATE TABLE deployment_corridors (
	corridor_id INTEGER NOT NULL, 
	deployment_id INTEGER NOT NULL, 
	CONSTRAINT pk_deployment_corridors PRIMARY KEY (corridor_id, deployment_id), 
	CONSTRAINT fk_deployment_corridors_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT fk_deployment_corridors_deployment_id FOREIGN KEY(deployment_id) REFERENCES deployments (id)
);
INSERT INTO "deployment_corridors" VALUES(3,1);
INSERT INTO "deployment_corridors" VALUES(4,1);
INSERT INTO "deployment_corridors" VALUES(5,1);
INSERT INTO "deployment_corridors" VALUES(6,1);
INSERT INTO "deployment_corridors" VALUES(3,3);
INSERT INTO "deployment_corridors" VALUES(4,3);
INSERT INTO "deployment_corridors" VALUES(5,3);
INSERT INTO "deployment_corridors" VALUES(6,3);
INSERT INTO "deployment_corridors" VALUES(3,6);
INSERT INTO "deployment_corridors" VALUES(5,6);
INSERT INTO "deployment_corridors" VALUES(6,6);
CREATE TABLE deployment_progress (
	deployment_id INTEGER NOT NULL, 
	phase TEXT NOT NULL, 
	all_or_nothing BOOLEAN NOT NULL, 
	due_at DATETIME, 
	parts TEXT NOT NULL, 
	CONSTRAINT pk_deployment_progress PRIMARY KEY (deployment_id), 
	CONSTRAINT fk_deployment_progress_deployment_id FOREIGN KEY(deployment_id) REFERENCES deployments (id)
);
INSERT INTO "deployment_progress" VALUES(1,'ended',0,NULL,'{"town\n1-1":{"controller":"1-1","device":"town\n1-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-2":{"controller":"1-2","device":"town\n1-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-3":{"controller":"1-3","device":"town\n1-3","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-1":{"controller":"2-1","device":"town\n2-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-2":{"controller":"2-2","device":"town\n2-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-3":{"controller":"2-3","device":"town\n2-3","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n3-1":{"controller":"3-1","device":"town\n3-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n3-2":{"controller":"3-2","device":"town\n3-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}}}');
INSERT INTO "deployment_progress" VALUES(2,'ended',0,NULL,'{"street\nS1":{"controller":"S1","device":"street\nS1","standing":"took","command":1,"values_before":{"cycle":57.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"4":19.0,"5":19.0,"6":19.0,"8":19.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}},"street\nS2":{"controller":"S2","device":"street\nS2","standing":"took","command":1,"values_before":{"cycle":57.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"4":19.0,"5":19.0,"6":19.0,"8":19.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}}}');
INSERT INTO "deployment_progress" VALUES(3,'ended',0,NULL,'{"town\n1-1":{"controller":"1-1","device":"town\n1-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-2":{"controller":"1-2","device":"town\n1-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-3":{"controller":"1-3","device":"town\n1-3","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-1":{"controller":"2-1","device":"town\n2-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-2":{"controller":"2-2","device":"town\n2-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-3":{"controller":"2-3","device":"town\n2-3","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n3-1":{"controller":"3-1","device":"town\n3-1","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n3-2":{"controller":"3-2","device":"town\n3-2","standing":"took","command":1,"values_before":{"cycle":76.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"3":19.0,"4":19.0,"5":19.0,"6":19.0,"7":19.0,"8":19.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}}}');
INSERT INTO "deployment_progress" VALUES(4,'ended',0,NULL,'{"street\nS1":{"controller":"S1","device":"street\nS1","standing":"took","command":1,"values_before":{"cycle":57.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"4":19.0,"5":19.0,"6":19.0,"8":19.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}},"street\nS2":{"controller":"S2","device":"street\nS2","standing":"took","command":1,"values_before":{"cycle":57.0,"offset":0.0,"splits":{"1":19.0,"2":19.0,"4":19.0,"5":19.0,"6":19.0,"8":19.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}}}');
INSERT INTO "deployment_progress" VALUES(5,'ended',0,NULL,'{"street\nS1":{"controller":"S1","device":"street\nS1","standing":"took","command":2,"before":1,"values_before":{"cycle":90.0,"offset":32.0,"splits":{"1":17.0,"2":38.0,"4":35.0,"5":17.0,"6":38.0,"8":35.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}},"street\nS2":{"controller":"S2","device":"street\nS2","standing":"took","command":2,"before":1,"values_before":{"cycle":90.0,"offset":49.0,"splits":{"1":15.0,"2":41.0,"4":34.0,"5":17.0,"6":39.0,"8":34.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]}}}');
INSERT INTO "deployment_progress" VALUES(6,'ended',1,NULL,'{"town\n1-1":{"controller":"1-1","device":"town\n1-1","standing":"took","command":2,"before":1,"values_before":{"cycle":90.0,"offset":9.0,"splits":{"1":13.0,"2":38.0,"3":11.0,"4":28.0,"5":10.0,"6":41.0,"7":9.0,"8":30.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-2":{"controller":"1-2","device":"town\n1-2","standing":"took","command":2,"before":1,"values_before":{"cycle":90.0,"offset":54.0,"splits":{"1":11.0,"2":40.0,"3":13.0,"4":26.0,"5":12.0,"6":39.0,"7":9.0,"8":30.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n1-3":{"controller":"1-3","device":"town\n1-3","standing":"took","command":2,"before":1,"values_before":{"cycle":90.0,"offset":10.0,"splits":{"1":13.0,"2":34.0,"3":13.0,"4":30.0,"5":10.0,"6":37.0,"7":12.0,"8":31.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]}},"town\n2-1":{"controller":"2-1","device":"town\n2-1","standing":"kept","command":1,"before":1,"apart":true},"town\n2-2":{"controller":"2-2","device":"town\n2-2","standing":"kept","command":1,"before":1,"apart":true},"town\n2-3":{"controller":"2-3","device":"town\n2-3","standing":"kept","command":1,"before":1,"apart":true},"town\n3-1":{"controller":"3-1","device":"town\n3-1","standing":"kept","command":1,"before":1,"apart":true},"town\n3-2":{"controller":"3-2","device":"town\n3-2","standing":"kept","command":1,"before":1,"apart":true}}');
CREATE TABLE deployment_steps (
	id INTEGER NOT NULL, 
	deployment_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	step TEXT NOT NULL, 
	controller TEXT, 
	ok BOOLEAN NOT NULL, 
	message TEXT NOT NULL, 
	outcome TEXT, 
	data JSON, 
	CONSTRAINT pk_deployment_steps PRIMARY KEY (id), 
	CONSTRAINT fk_deployment_steps_deployment_id FOREIGN KEY(deployment_id) REFERENCES deployments (id)
);
INSERT INTO "deployment_steps" VALUES(1,1,'2027-01-11 19:00:00.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(2,2,'2027-01-11 19:00:00.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(3,1,'2027-01-11 19:00:00.000000','check','1-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(4,1,'2027-01-11 19:00:00.000000','check','1-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(5,1,'2027-01-11 19:00:00.000000','check','1-3',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(6,1,'2027-01-11 19:00:00.000000','check','2-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(7,1,'2027-01-11 19:00:00.000000','check','2-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(8,1,'2027-01-11 19:00:00.000000','check','2-3',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(9,1,'2027-01-11 19:00:00.000000','check','3-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(10,1,'2027-01-11 19:00:00.000000','check','3-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(11,2,'2027-01-11 19:00:00.000000','check','S1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 57, "offset": 0, "splits": {"1": 19, "2": 19, "4": 19, "5": 19, "6": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(12,2,'2027-01-11 19:00:00.000000','check','S2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 57, "offset": 0, "splits": {"1": 19, "2": 19, "4": 19, "5": 19, "6": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(13,1,'2027-01-11 19:00:00.000000','stage','1-1',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(14,1,'2027-01-11 19:00:00.000000','stage','1-2',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(15,1,'2027-01-11 19:00:00.000000','stage','1-3',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(16,1,'2027-01-11 19:00:00.000000','stage','2-1',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(17,1,'2027-01-11 19:00:00.000000','stage','2-2',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(18,1,'2027-01-11 19:00:00.000000','stage','2-3',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(19,1,'2027-01-11 19:00:00.000000','stage','3-1',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(20,1,'2027-01-11 19:00:00.000000','stage','3-2',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(21,1,'2027-01-11 19:00:00.000000','activate','1-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(22,1,'2027-01-11 19:00:00.000000','activate','1-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(23,1,'2027-01-11 19:00:00.000000','activate','1-3',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(24,1,'2027-01-11 19:00:00.000000','activate','2-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(25,1,'2027-01-11 19:00:00.000000','activate','2-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(26,1,'2027-01-11 19:00:00.000000','activate','2-3',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(27,1,'2027-01-11 19:00:00.000000','activate','3-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(28,1,'2027-01-11 19:00:00.000000','activate','3-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(29,1,'2027-01-11 19:00:00.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(30,2,'2027-01-11 19:00:00.000000','stage','S1',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(31,2,'2027-01-11 19:00:00.000000','stage','S2',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(32,2,'2027-01-11 19:00:00.000000','activate','S1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(33,2,'2027-01-11 19:00:00.000000','activate','S2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(34,2,'2027-01-11 19:00:00.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(35,2,'2027-01-11 19:00:20.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(36,1,'2027-01-11 19:00:20.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(37,3,'2027-01-18 19:00:40.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(38,4,'2027-01-18 19:00:40.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(39,3,'2027-01-18 19:00:40.000000','check','1-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(40,3,'2027-01-18 19:00:40.000000','check','1-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(41,3,'2027-01-18 19:00:40.000000','check','1-3',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(42,3,'2027-01-18 19:00:40.000000','check','2-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(43,3,'2027-01-18 19:00:40.000000','check','2-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(44,3,'2027-01-18 19:00:40.000000','check','2-3',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(45,3,'2027-01-18 19:00:40.000000','check','3-1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(46,3,'2027-01-18 19:00:40.000000','check','3-2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 76, "offset": 0, "splits": {"1": 19, "2": 19, "3": 19, "4": 19, "5": 19, "6": 19, "7": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(47,3,'2027-01-18 19:00:40.000000','stage','1-1',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(48,3,'2027-01-18 19:00:40.000000','stage','1-2',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(49,3,'2027-01-18 19:00:40.000000','stage','1-3',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(50,3,'2027-01-18 19:00:40.000000','stage','2-1',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(51,3,'2027-01-18 19:00:40.000000','stage','2-2',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(52,3,'2027-01-18 19:00:40.000000','stage','2-3',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(53,3,'2027-01-18 19:00:40.000000','stage','3-1',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(54,3,'2027-01-18 19:00:40.000000','stage','3-2',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(55,4,'2027-01-18 19:00:40.000000','check','S1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 57, "offset": 0, "splits": {"1": 19, "2": 19, "4": 19, "5": 19, "6": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(56,4,'2027-01-18 19:00:40.000000','check','S2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 57, "offset": 0, "splits": {"1": 19, "2": 19, "4": 19, "5": 19, "6": 19, "8": 19}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(57,3,'2027-01-18 19:00:40.000000','activate','1-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(58,3,'2027-01-18 19:00:40.000000','activate','1-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(59,3,'2027-01-18 19:00:40.000000','activate','1-3',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(60,3,'2027-01-18 19:00:40.000000','activate','2-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(61,3,'2027-01-18 19:00:40.000000','activate','2-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(62,3,'2027-01-18 19:00:40.000000','activate','2-3',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(63,3,'2027-01-18 19:00:40.000000','activate','3-1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(64,3,'2027-01-18 19:00:40.000000','activate','3-2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(65,3,'2027-01-18 19:00:40.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(66,4,'2027-01-18 19:00:40.000000','stage','S1',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(67,4,'2027-01-18 19:00:40.000000','stage','S2',1,'pattern 1: already holds the values',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(68,4,'2027-01-18 19:00:40.000000','activate','S1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(69,4,'2027-01-18 19:00:40.000000','activate','S2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(70,4,'2027-01-18 19:00:40.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(71,4,'2027-01-18 19:01:00.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(72,3,'2027-01-18 19:01:00.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(73,5,'2027-01-18 19:01:20.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(74,5,'2027-01-18 19:01:20.000000','check','S1',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 32, "splits": {"1": 17, "2": 38, "4": 35, "5": 17, "6": 38, "8": 35}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(75,5,'2027-01-18 19:01:20.000000','check','S2',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 49, "splits": {"1": 15, "2": 41, "4": 34, "5": 17, "6": 39, "8": 34}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]], "recalls": {"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(76,5,'2027-01-18 19:01:20.000000','stage','S1',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(77,5,'2027-01-18 19:01:20.000000','stage','S2',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(78,5,'2027-01-18 19:01:20.000000','activate','S1',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(79,5,'2027-01-18 19:01:20.000000','activate','S2',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(80,5,'2027-01-18 19:01:20.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(81,5,'2027-01-18 19:01:40.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(82,6,'2027-01-18 19:02:00.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(83,6,'2027-01-18 19:02:00.000000','check','1-1',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 9, "splits": {"1": 13, "2": 38, "3": 11, "4": 28, "5": 10, "6": 41, "7": 9, "8": 30}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(84,6,'2027-01-18 19:02:00.000000','check','1-2',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 54, "splits": {"1": 11, "2": 40, "3": 13, "4": 26, "5": 12, "6": 39, "7": 9, "8": 30}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(85,6,'2027-01-18 19:02:00.000000','check','1-3',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 10, "splits": {"1": 13, "2": 34, "3": 13, "4": 30, "5": 10, "6": 37, "7": 12, "8": 31}, "coordinated": [2, 6], "sequence": [[1, 2, 3, 4], [5, 6, 7, 8]], "recalls": {"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}}}');
INSERT INTO "deployment_steps" VALUES(86,6,'2027-01-18 19:02:00.000000','stage','1-1',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(87,6,'2027-01-18 19:02:00.000000','stage','1-2',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(88,6,'2027-01-18 19:02:00.000000','stage','1-3',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(89,6,'2027-01-18 19:02:00.000000','activate','1-1',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(90,6,'2027-01-18 19:02:00.000000','activate','1-2',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(91,6,'2027-01-18 19:02:00.000000','activate','1-3',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(92,6,'2027-01-18 19:02:00.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(93,6,'2027-01-18 19:02:05.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
CREATE TABLE deployments (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	revision_id INTEGER NOT NULL, 
	previous_id INTEGER, 
	created_at DATETIME NOT NULL, 
	"plan" TEXT NOT NULL, 
	"trigger" TEXT NOT NULL, 
	actor TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	period_start DATETIME, 
	expires_at DATETIME, 
	idempotency_key TEXT, 
	timing TEXT, layers TEXT, 
	CONSTRAINT pk_deployments PRIMARY KEY (id), 
	CONSTRAINT fk_deployments_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT fk_deployments_previous_id FOREIGN KEY(previous_id) REFERENCES deployments (id), 
	CONSTRAINT fk_deployments_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id), 
	CONSTRAINT uq_deployments_idempotency_key UNIQUE (idempotency_key)
);
INSERT INTO "deployments" VALUES(1,2,2,NULL,'2027-01-11 19:00:00.000000','day','edit','engineer','test','2027-01-11 13:30:00.000000',NULL,NULL,'{"network":"town","plan":"day","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-2","name":"E1 & N2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-3","name":"E1 & N3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-1","name":"E2 & N1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-2","name":"E2 & N2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-3","name":"E2 & N3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-1","name":"E3 & N1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-2","name":"E3 & N2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"}],"corridors":[{"corridor":"E1","plan":"day","method":"band","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[12,34]],"inbound":[[9,37]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[54,36]],"inbound":[[55,35]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,30]],"inbound":[[10,33]]}],"links":[{"start":"1-1","end":"1-2","outbound":29.16,"inbound":28.88},{"start":"1-2","end":"1-3","outbound":21.9,"inbound":21.03}],"limits":{"outbound":["1-1","1-3"],"inbound":["1-1","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"alone":{"outbound":15.06,"inbound":14.9},"signals":[]}]},{"corridor":"E2","plan":"day","method":"band","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[33,36]],"inbound":[[31,38]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[79,34]],"inbound":[[76,37]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[36,30]],"inbound":[[34,32]]}],"links":[{"start":"2-1","end":"2-2","outbound":30.02,"inbound":32.2},{"start":"2-2","end":"2-3","outbound":24.59,"inbound":26.97}],"limits":{"outbound":["2-1","2-3"],"inbound":["2-1","2-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"alone":{"outbound":20.6,"inbound":22.17},"signals":[]}]},{"corridor":"N1","plan":"day","method":"band","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[59,26]],"inbound":[[61,24]]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[82,26]],"inbound":[[86,22]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[6,32]],"inbound":[[9,29]]}],"links":[{"start":"1-1","end":"2-1","outbound":25.96,"inbound":0},{"start":"2-1","end":"3-1","outbound":26,"inbound":0}],"limits":{"outbound":["1-1","2-1"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"3-1","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"alone":{"outbound":25.96,"inbound":0},"signals":[]}]},{"corridor":"N2","plan":"day","method":"band","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,26]],"inbound":[[17,22]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[39,24]],"inbound":[[40,23]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,23]],"inbound":[[58,25]]}],"links":[{"start":"1-2","end":"2-2","outbound":24,"inbound":0},{"start":"2-2","end":"3-2","outbound":23,"inbound":0}],"limits":{"outbound":["3-2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-2","end":"3-2","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"alone":{"outbound":23,"inbound":0},"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":["This timing is computed by `band`, and replaces the filed one. To run the filed timing as it is written, use --method filed."]}','[{"plan":"day","revision_id":2,"since":"2027-01-11T13:30:00Z"}]');
INSERT INTO "deployments" VALUES(2,1,1,NULL,'2027-01-11 19:00:00.000000','day','edit','engineer','test','2027-01-11 13:00:00.000000',NULL,NULL,'{"corridor":"street","plan":"day","method":"filed","cycle":90,"band":{"outbound":32.48,"inbound":0},"band_start":{"outbound":32,"inbound":0},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":90,"offset":32,"splits":{"1":17,"2":38,"4":35,"5":17,"6":38,"8":35},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[32,34]],"inbound":[[32,34]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":15,"2":41,"4":34,"5":17,"6":39,"8":34},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,37]],"inbound":[[51,35]]}],"links":[{"start":"S1","end":"S2","outbound":32.48,"inbound":0}],"limits":{"outbound":["S1","S2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":{"before":null,"after":{"delay":12.14,"stops":1571.01,"delay_per_vehicle":22.78,"stops_per_vehicle":0.82},"movements":[]},"warnings":[],"typical":null,"sections":[]}',NULL);
INSERT INTO "deployments" VALUES(3,2,2,1,'2027-01-18 19:00:40.000000','day','schedule','scheduler','schedule','2027-01-18 13:30:00.000000',NULL,NULL,'{"network":"town","plan":"day","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-2","name":"E1 & N2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-3","name":"E1 & N3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-1","name":"E2 & N1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-2","name":"E2 & N2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-3","name":"E2 & N3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-1","name":"E3 & N1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-2","name":"E3 & N2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"}],"corridors":[{"corridor":"E1","plan":"day","method":"band","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[12,34]],"inbound":[[9,37]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[54,36]],"inbound":[[55,35]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,30]],"inbound":[[10,33]]}],"links":[{"start":"1-1","end":"1-2","outbound":29.16,"inbound":28.88},{"start":"1-2","end":"1-3","outbound":21.9,"inbound":21.03}],"limits":{"outbound":["1-1","1-3"],"inbound":["1-1","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"alone":{"outbound":15.06,"inbound":14.9},"signals":[]}]},{"corridor":"E2","plan":"day","method":"band","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[33,36]],"inbound":[[31,38]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[79,34]],"inbound":[[76,37]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[36,30]],"inbound":[[34,32]]}],"links":[{"start":"2-1","end":"2-2","outbound":30.02,"inbound":32.2},{"start":"2-2","end":"2-3","outbound":24.59,"inbound":26.97}],"limits":{"outbound":["2-1","2-3"],"inbound":["2-1","2-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"alone":{"outbound":20.6,"inbound":22.17},"signals":[]}]},{"corridor":"N1","plan":"day","method":"band","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[59,26]],"inbound":[[61,24]]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[82,26]],"inbound":[[86,22]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[6,32]],"inbound":[[9,29]]}],"links":[{"start":"1-1","end":"2-1","outbound":25.96,"inbound":0},{"start":"2-1","end":"3-1","outbound":26,"inbound":0}],"limits":{"outbound":["1-1","2-1"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"3-1","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"alone":{"outbound":25.96,"inbound":0},"signals":[]}]},{"corridor":"N2","plan":"day","method":"band","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,26]],"inbound":[[17,22]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[39,24]],"inbound":[[40,23]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,23]],"inbound":[[58,25]]}],"links":[{"start":"1-2","end":"2-2","outbound":24,"inbound":0},{"start":"2-2","end":"3-2","outbound":23,"inbound":0}],"limits":{"outbound":["3-2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-2","end":"3-2","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"alone":{"outbound":23,"inbound":0},"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":["This timing is computed by `band`, and replaces the filed one. To run the filed timing as it is written, use --method filed."]}','[{"plan":"day","revision_id":2,"since":"2027-01-18T13:30:00Z"}]');
INSERT INTO "deployments" VALUES(4,1,1,2,'2027-01-18 19:00:40.000000','day','schedule','scheduler','schedule','2027-01-18 13:00:00.000000',NULL,NULL,'{"corridor":"street","plan":"day","method":"filed","cycle":90,"band":{"outbound":32.48,"inbound":0},"band_start":{"outbound":32,"inbound":0},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":90,"offset":32,"splits":{"1":17,"2":38,"4":35,"5":17,"6":38,"8":35},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[32,34]],"inbound":[[32,34]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":15,"2":41,"4":34,"5":17,"6":39,"8":34},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,37]],"inbound":[[51,35]]}],"links":[{"start":"S1","end":"S2","outbound":32.48,"inbound":0}],"limits":{"outbound":["S1","S2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":{"before":{"delay":12.14,"stops":1571.01,"delay_per_vehicle":22.78,"stops_per_vehicle":0.82},"after":{"delay":12.14,"stops":1571.01,"delay_per_vehicle":22.78,"stops_per_vehicle":0.82},"movements":[]},"warnings":[],"typical":null,"sections":[]}',NULL);
INSERT INTO "deployments" VALUES(5,1,3,4,'2027-01-18 19:01:20.000000','day','edit','engineer1','agreed','2027-01-18 13:00:00.000000',NULL,NULL,'{"corridor":"street","plan":"day","method":"delay","cycle":90,"band":{"outbound":19.52,"inbound":20.42},"band_start":{"outbound":27.48,"inbound":49},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":45,"offset":23,"splits":{"1":6,"2":28,"4":11,"5":8,"6":26,"8":11},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[23,24],[68,24]],"inbound":[[25,22],[70,22]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":10,"2":57,"4":23,"5":10,"6":57,"8":23},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,53]],"inbound":[[49,53]]}],"links":[{"start":"S1","end":"S2","outbound":19.52,"inbound":20.42}],"limits":{"outbound":["S1","S2"],"inbound":["S1","S2"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":0.87,"breaks":[],"prediction":{"before":{"delay":16.63,"stops":2082.22,"delay_per_vehicle":30.7,"stops_per_vehicle":1.07},"after":{"delay":10.34,"stops":1598.45,"delay_per_vehicle":19.08,"stops_per_vehicle":0.82},"movements":[]},"warnings":["The volumes at S1, S2 are from simulated logs, and not from the street.","S1 runs twice in each cycle of 90 s.","This timing is computed by `delay`, and replaces the filed one. To run the filed timing as it is written, use --method filed."],"typical":null,"sections":[]}',NULL);
INSERT INTO "deployments" VALUES(6,2,2,3,'2027-01-18 19:02:00.000000','event','push','operator','test',NULL,NULL,NULL,'{"network":"town","plan":"day","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"1-2","name":"E1 & N2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"1-3","name":"E1 & N3","cycle":100,"offset":1,"splits":{"1":14,"2":38,"3":15,"4":33,"5":11,"6":41,"7":13,"8":35},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"2-1","name":"E2 & N1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-2","name":"E2 & N2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-3","name":"E2 & N3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-1","name":"E3 & N1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-2","name":"E3 & N2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"}],"corridors":[{"corridor":"E1","plan":"event","method":"band","cycle":100,"band":{"outbound":10.06,"inbound":8.9},"band_start":{"outbound":31.94,"inbound":29.1},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[4,38]],"inbound":[[0,42]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[50,41]],"inbound":[[51,40]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":100,"offset":1,"splits":{"1":14,"2":38,"3":15,"4":33,"5":11,"6":41,"7":13,"8":35},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[4,34]],"inbound":[[1,37]]}],"links":[{"start":"1-1","end":"1-2","outbound":29.16,"inbound":28.88},{"start":"1-2","end":"1-3","outbound":21.9,"inbound":20.03}],"limits":{"outbound":["1-1","1-3"],"inbound":["1-1","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":100,"band":{"outbound":10.06,"inbound":8.9},"band_start":{"outbound":31.94,"inbound":29.1},"alone":null,"signals":[]}]},{"corridor":"E2","plan":"day","method":"band","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[33,36]],"inbound":[[31,38]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[79,34]],"inbound":[[76,37]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[36,30]],"inbound":[[34,32]]}],"links":[{"start":"2-1","end":"2-2","outbound":30.02,"inbound":32.2},{"start":"2-2","end":"2-3","outbound":24.59,"inbound":26.97}],"limits":{"outbound":["2-1","2-3"],"inbound":["2-1","2-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"alone":null,"signals":[]}]},{"corridor":"N1","plan":"day","method":"band","cycle":90,"band":{"outbound":0,"inbound":0},"band_start":{"outbound":0,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[],"inbound":[]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[82,26]],"inbound":[[86,22]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[6,32]],"inbound":[[9,29]]}],"links":[{"start":"1-1","end":"2-1","outbound":0,"inbound":0},{"start":"2-1","end":"3-1","outbound":26,"inbound":0}],"limits":{"outbound":[],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"3-1","cycle":90,"band":{"outbound":26,"inbound":0},"band_start":{"outbound":82,"inbound":0},"alone":null,"signals":[]}]},{"corridor":"N2","plan":"day","method":"band","cycle":90,"band":{"outbound":0,"inbound":0},"band_start":{"outbound":0,"inbound":0},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[],"inbound":[]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[39,24]],"inbound":[[40,23]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,23]],"inbound":[[58,25]]}],"links":[{"start":"1-2","end":"2-2","outbound":0,"inbound":0},{"start":"2-2","end":"3-2","outbound":23,"inbound":0}],"limits":{"outbound":[],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-2","end":"3-2","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":39.82,"inbound":0},"alone":null,"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":[]}','[{"plan":"day","revision_id":2,"since":"2027-01-18T13:30:00Z"},{"plan":"event","revision_id":2,"since":"2027-01-18T19:02:00Z","actor":"operator","reason":"test","corridor":"E1","devices":{"town\n1-1":"town\n1-1","town\n1-2":"town\n1-2","town\n1-3":"town\n1-3"}}]');
CREATE TABLE leases (
	holder TEXT NOT NULL, 
	daemon BOOLEAN NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	CONSTRAINT pk_leases PRIMARY KEY (holder)
);
CREATE TABLE log_files (
	path TEXT NOT NULL, 
	version TEXT NOT NULL, 
	read_at DATETIME NOT NULL, 
	error TEXT NOT NULL, 
	CONSTRAINT pk_log_files PRIMARY KEY (path)
);
CREATE TABLE measures (
	controller TEXT NOT NULL, 
	start DATETIME NOT NULL, 
	first DOUBLE NOT NULL, 
	collected_at DATETIME NOT NULL, 
	simulated BOOLEAN NOT NULL, 
	arrivals INTEGER NOT NULL, 
	on_green INTEGER NOT NULL, 
	crossing_arrivals INTEGER NOT NULL, 
	crossing_on_green INTEGER NOT NULL, 
	cycles INTEGER NOT NULL, 
	split_failures INTEGER NOT NULL, 
	quarter TEXT NOT NULL, 
	CONSTRAINT pk_measures PRIMARY KEY (controller, start, first)
);
INSERT INTO "measures" VALUES('street
S1','2027-01-11 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,41,4,14,6,6,0,'{"start":"2027-01-11T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,13.0,1,0,0,0.0,120.0,2,1,13.0,1,0,0,0,1,0,0],"2":[120.0,40.0,18,4,18,422.0,120.0,18,1,34.0,1,0,0,0,2,0,0],"4":[120.0,51.0,6,4,6,62.6,120.0,6,1,31.0,1,0,0,0,1,0,0],"5":[120.0,13.0,4,1,3,70.2,120.0,4,1,13.0,1,0,0,0,1,0,0],"6":[120.0,40.0,23,0,23,823.8,120.0,24,1,34.0,1,0,0,0,2,0,0],"8":[120.0,51.0,8,2,8,146.4,120.0,8,1,31.0,1,0,0,0,1,0,0]},"calls":{"1":18,"2":4,"3":4,"4":3,"5":24,"6":2,"7":2,"8":1,"9":6,"10":4,"11":2,"12":1,"13":4,"14":5,"15":2,"16":3},"simulated":true,"flows":[["S1",["EBR","EBT"],18,120.0],["S1",["EBL"],4,120.0],["S1",["WBR","WBT"],24,120.0],["S1",["WBL"],2,120.0],["S1",["NBR","NBT"],6,120.0],["S1",["NBL"],2,120.0],["S1",["SBR","SBT"],4,120.0],["S1",["SBL"],2,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-11 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,293,62,63,24,60,0,'{"start":"2027-01-11T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,130.0,5,0,5,175.2,900.0,4,10,130.0,10,0,0,0,10,0,0],"2":[900.0,340.0,150,58,150,2216.6,900.0,150,10,340.0,10,0,0,0,10,0,0],"4":[900.0,310.0,30,14,30,468.3,900.0,31,10,310.0,10,0,0,0,10,0,0],"5":[900.0,130.0,14,0,14,614.4,900.0,14,10,130.0,10,0,0,0,10,0,0],"6":[900.0,340.0,143,4,143,5136.4,900.0,142,10,340.0,10,0,0,0,10,0,0],"8":[900.0,310.0,33,10,33,617.2,900.0,34,10,310.0,10,0,0,0,10,0,0]},"calls":{"1":150,"2":47,"3":14,"4":8,"5":142,"6":13,"7":4,"8":5,"9":26,"10":18,"11":8,"12":6,"13":26,"14":16,"15":5,"16":5},"cycle":90,"offset":32,"simulated":true,"flows":[["S1",["EBR","EBT"],150,900.0],["S1",["EBL"],14,900.0],["S1",["WBR","WBT"],142,900.0],["S1",["WBL"],4,900.0],["S1",["NBR","NBT"],26,900.0],["S1",["NBL"],8,900.0],["S1",["SBR","SBT"],26,900.0],["S1",["SBL"],5,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-11 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,40,5,12,4,8,0,'{"start":"2027-01-11T14:15:00","seconds":119.8,"first":0.0,"last":119.8,"phases":{"1":[119.8,26.0,0,0,0,0.0,119.8,1,2,26.0,1,0,0,0,2,0,0],"2":[119.8,34.0,25,5,11,64.2,119.8,26,1,34.0,1,0,0,0,1,0,0],"4":[119.8,42.0,7,3,5,65.0,119.8,6,2,62.0,2,0,0,0,2,0,0],"5":[119.8,26.0,0,0,0,0.0,119.8,0,2,26.0,1,0,0,0,2,0,0],"6":[119.8,34.0,15,0,1,19.7,119.8,15,1,34.0,1,0,0,0,1,0,0],"8":[119.8,42.0,5,1,4,27.5,119.8,4,2,62.0,2,0,0,0,2,0,0]},"calls":{"1":26,"2":3,"3":0,"4":0,"5":15,"6":1,"7":1,"8":1,"9":3,"10":2,"11":1,"12":2,"13":3,"14":4,"15":3,"16":3},"simulated":true,"flows":[["S1",["EBR","EBT"],26,119.8],["S1",["EBL"],0,119.8],["S1",["WBR","WBT"],15,119.8],["S1",["WBL"],1,119.8],["S1",["NBR","NBT"],3,119.8],["S1",["NBL"],1,119.8],["S1",["SBR","SBT"],3,119.8],["S1",["SBL"],3,119.8]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-12 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,40,4,6,6,5,0,'{"start":"2027-01-12T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,13.0,1,1,1,0.0,120.0,1,1,13.0,0,0,0,0,1,0,0],"2":[120.0,40.0,18,4,18,328.5,120.0,19,1,34.0,1,0,0,0,2,0,0],"4":[120.0,51.0,2,2,2,0.0,120.0,2,1,31.0,1,0,0,0,1,0,0],"5":[120.0,13.0,2,0,1,25.4,120.0,2,1,13.0,1,0,0,0,1,0,0],"6":[120.0,40.0,22,0,22,818.3,120.0,22,1,34.0,1,0,0,0,2,0,0],"8":[120.0,51.0,4,4,4,0.0,120.0,4,1,31.0,1,0,0,0,1,0,0]},"calls":{"1":19,"2":9,"3":2,"4":2,"5":22,"6":2,"7":1,"8":1,"9":3,"10":3,"11":1,"12":2,"13":2,"14":2,"15":0,"16":0},"simulated":true,"flows":[["S1",["EBR","EBT"],19,120.0],["S1",["EBL"],2,120.0],["S1",["WBR","WBT"],22,120.0],["S1",["WBL"],1,120.0],["S1",["NBR","NBT"],3,120.0],["S1",["NBL"],1,120.0],["S1",["SBR","SBT"],2,120.0],["S1",["SBL"],0,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-12 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,273,60,62,21,60,0,'{"start":"2027-01-12T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,130.0,4,1,4,157.5,900.0,4,10,130.0,10,0,0,0,10,0,0],"2":[900.0,340.0,141,55,141,2311.6,900.0,143,10,340.0,10,0,0,0,10,0,0],"4":[900.0,310.0,33,11,33,584.1,900.0,33,10,310.0,10,0,0,0,10,0,0],"5":[900.0,130.0,15,3,15,488.9,900.0,15,10,130.0,10,0,0,0,10,0,0],"6":[900.0,340.0,132,5,132,4631.8,900.0,134,10,340.0,10,0,0,0,10,0,0],"8":[900.0,310.0,29,10,29,593.0,900.0,30,10,310.0,10,0,0,0,10,0,0]},"calls":{"1":143,"2":47,"3":15,"4":8,"5":134,"6":11,"7":4,"8":4,"9":24,"10":13,"11":6,"12":4,"13":26,"14":16,"15":7,"16":7},"cycle":90,"offset":32,"simulated":true,"flows":[["S1",["EBR","EBT"],143,900.0],["S1",["EBL"],15,900.0],["S1",["WBR","WBT"],134,900.0],["S1",["WBL"],4,900.0],["S1",["NBR","NBT"],24,900.0],["S1",["NBL"],6,900.0],["S1",["SBR","SBT"],26,900.0],["S1",["SBL"],7,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-12 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,40,4,10,3,8,0,'{"start":"2027-01-12T14:15:00","seconds":118.0,"first":0.0,"last":118.0,"phases":{"1":[118.0,26.0,2,0,2,66.9,118.0,2,2,26.0,1,0,0,0,2,0,0],"2":[118.0,34.0,27,4,13,144.6,118.0,26,1,34.0,1,0,0,0,1,0,0],"4":[118.0,42.0,4,2,4,30.3,118.0,5,2,62.0,2,0,0,0,2,0,0],"5":[118.0,26.0,1,0,1,58.8,118.0,1,2,26.0,1,0,0,0,2,0,0],"6":[118.0,34.0,13,0,3,77.9,118.0,11,1,34.0,1,0,0,0,1,0,0],"8":[118.0,42.0,6,1,5,70.5,118.0,5,2,62.0,2,0,0,0,2,0,0]},"calls":{"1":26,"2":5,"3":1,"4":1,"5":11,"6":1,"7":2,"8":1,"9":4,"10":3,"11":1,"12":1,"13":3,"14":2,"15":2,"16":2},"simulated":true,"flows":[["S1",["EBR","EBT"],26,118.0],["S1",["EBL"],1,118.0],["S1",["WBR","WBT"],11,118.0],["S1",["WBL"],2,118.0],["S1",["NBR","NBT"],4,118.0],["S1",["NBL"],1,118.0],["S1",["SBR","SBT"],3,118.0],["S1",["SBL"],2,118.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-13 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,38,3,8,2,4,0,'{"start":"2027-01-13T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,13.0,0,0,0,0.0,120.0,0,1,13.0,0,0,0,0,1,0,0],"2":[120.0,40.0,16,1,16,383.9,120.0,17,1,34.0,1,0,0,0,2,0,0],"4":[120.0,51.0,4,1,4,24.8,120.0,4,1,31.0,1,0,0,0,1,0,0],"5":[120.0,13.0,0,0,0,0.0,120.0,0,1,13.0,0,0,0,0,1,0,0],"6":[120.0,40.0,22,2,22,770.6,120.0,22,1,34.0,1,0,0,0,2,0,0],"8":[120.0,51.0,4,1,4,28.0,120.0,4,1,31.0,1,0,0,0,1,0,0]},"calls":{"1":17,"2":4,"3":0,"4":0,"5":22,"6":3,"7":0,"8":0,"9":4,"10":3,"11":0,"12":0,"13":2,"14":2,"15":2,"16":2},"simulated":true,"flows":[["S1",["EBR","EBT"],17,120.0],["S1",["EBL"],0,120.0],["S1",["WBR","WBT"],22,120.0],["S1",["WBL"],0,120.0],["S1",["NBR","NBT"],4,120.0],["S1",["NBL"],0,120.0],["S1",["SBR","SBT"],2,120.0],["S1",["SBL"],2,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-13 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,301,73,75,28,55,0,'{"start":"2027-01-13T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,130.0,1,0,1,33.7,900.0,1,10,130.0,6,0,0,0,10,0,0],"2":[900.0,340.0,164,66,164,2347.2,900.0,164,10,340.0,10,0,0,0,10,0,0],"4":[900.0,310.0,39,14,39,626.8,900.0,39,10,310.0,10,0,0,0,10,0,0],"5":[900.0,130.0,4,0,4,157.1,900.0,4,10,130.0,9,0,0,0,10,0,0],"6":[900.0,340.0,137,7,137,4578.8,900.0,137,10,340.0,10,0,0,0,10,0,0],"8":[900.0,310.0,36,14,36,652.7,900.0,36,10,310.0,10,0,0,0,10,0,0]},"calls":{"1":164,"2":53,"3":4,"4":3,"5":137,"6":14,"7":1,"8":1,"9":29,"10":20,"11":7,"12":5,"13":25,"14":18,"15":14,"16":8},"cycle":90,"offset":32,"simulated":true,"flows":[["S1",["EBR","EBT"],164,900.0],["S1",["EBL"],4,900.0],["S1",["WBR","WBT"],137,900.0],["S1",["WBL"],1,900.0],["S1",["NBR","NBT"],29,900.0],["S1",["NBL"],7,900.0],["S1",["SBR","SBT"],25,900.0],["S1",["SBL"],14,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-13 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,32,3,5,3,8,0,'{"start":"2027-01-13T14:15:00","seconds":118.8,"first":0.0,"last":118.8,"phases":{"1":[118.8,26.0,1,0,1,0.0,118.8,1,2,26.0,1,0,0,0,2,0,0],"2":[118.8,34.0,24,2,12,112.9,118.8,23,1,34.0,1,0,0,0,1,0,0],"4":[118.8,42.0,2,2,2,0.0,118.8,2,2,62.0,2,0,0,0,2,0,0],"5":[118.8,26.0,1,0,1,30.9,118.8,1,2,26.0,1,0,0,0,2,0,0],"6":[118.8,34.0,8,1,3,38.0,118.8,8,1,34.0,1,0,0,0,1,0,0],"8":[118.8,42.0,3,1,2,8.8,118.8,4,2,62.0,2,0,0,0,2,0,0]},"calls":{"1":23,"2":4,"3":1,"4":1,"5":8,"6":1,"7":1,"8":1,"9":3,"10":3,"11":1,"12":0,"13":0,"14":0,"15":2,"16":2},"simulated":true,"flows":[["S1",["EBR","EBT"],23,118.8],["S1",["EBL"],1,118.8],["S1",["WBR","WBT"],8,118.8],["S1",["WBL"],1,118.8],["S1",["NBR","NBT"],3,118.8],["S1",["NBL"],1,118.8],["S1",["SBR","SBT"],0,118.8],["S1",["SBL"],2,118.8]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-11 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,29,17,10,4,3,0,'{"start":"2027-01-11T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,11.0,2,0,1,67.5,120.0,2,1,11.0,1,0,0,0,1,0,0],"2":[120.0,63.0,15,14,15,0.0,120.0,15,1,37.0,0,0,0,0,2,0,0],"4":[120.0,30.0,6,2,5,42.0,120.0,6,1,30.0,1,0,0,0,1,0,0],"5":[120.0,13.0,0,0,0,0.0,120.0,0,1,13.0,0,0,0,0,1,0,0],"6":[120.0,61.0,14,3,9,140.5,120.0,16,1,35.0,0,0,0,0,2,0,0],"8":[120.0,30.0,4,2,4,55.8,120.0,5,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":15,"2":10,"3":0,"4":0,"5":16,"6":11,"7":2,"8":2,"9":4,"10":3,"11":1,"12":1,"13":5,"14":4,"15":1,"16":2},"simulated":true,"flows":[["S2",["EBR","EBT"],15,120.0],["S2",["EBL"],0,120.0],["S2",["WBR","WBT"],16,120.0],["S2",["WBL"],2,120.0],["S2",["NBR","NBT"],4,120.0],["S2",["NBL"],1,120.0],["S2",["SBR","SBT"],5,120.0],["S2",["SBL"],1,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-11 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,274,184,104,40,59,0,'{"start":"2027-01-11T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,110.0,11,1,11,459.5,900.0,11,10,110.0,10,0,0,0,10,0,0],"2":[900.0,370.0,145,141,145,145.0,900.0,145,10,370.0,10,0,0,0,10,0,0],"4":[900.0,300.0,53,20,53,825.0,900.0,54,10,300.0,10,0,0,0,10,0,0],"5":[900.0,130.0,14,2,14,444.2,900.0,14,10,130.0,9,0,0,0,10,0,0],"6":[900.0,350.0,129,43,129,2099.8,900.0,129,10,350.0,10,0,0,0,10,0,0],"8":[900.0,300.0,51,20,51,1020.8,900.0,50,10,300.0,10,0,0,0,10,0,0]},"calls":{"1":145,"2":90,"3":14,"4":8,"5":129,"6":44,"7":11,"8":7,"9":44,"10":24,"11":6,"12":5,"13":43,"14":19,"15":11,"16":9},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],145,900.0],["S2",["EBL"],14,900.0],["S2",["WBR","WBT"],129,900.0],["S2",["WBL"],11,900.0],["S2",["NBR","NBT"],44,900.0],["S2",["NBL"],6,900.0],["S2",["SBR","SBT"],43,900.0],["S2",["SBL"],11,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-11 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,29,19,12,6,8,0,'{"start":"2027-01-11T14:15:00","seconds":115.3,"first":0.0,"last":115.3,"phases":{"1":[115.3,11.0,0,0,0,0.0,115.3,0,1,11.0,1,0,0,0,1,0,0],"2":[115.3,37.0,15,14,15,0.0,115.3,15,1,37.0,2,0,0,0,1,0,0],"4":[115.3,55.3,7,4,7,55.3,115.3,6,1,30.0,1,0,0,0,1,0,0],"5":[115.3,13.0,0,0,0,0.0,115.3,0,1,13.0,1,0,0,0,1,0,0],"6":[115.3,35.0,14,5,12,237.9,115.3,12,1,35.0,2,0,0,0,1,0,0],"8":[115.3,55.3,5,2,5,90.6,115.3,6,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":15,"2":9,"3":0,"4":0,"5":12,"6":4,"7":0,"8":0,"9":3,"10":2,"11":3,"12":2,"13":6,"14":4,"15":0,"16":0},"simulated":true,"flows":[["S2",["EBR","EBT"],15,115.3],["S2",["EBL"],0,115.3],["S2",["WBR","WBT"],12,115.3],["S2",["WBL"],0,115.3],["S2",["NBR","NBT"],3,115.3],["S2",["NBL"],3,115.3],["S2",["SBR","SBT"],6,115.3],["S2",["SBL"],0,115.3]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-12 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,33,16,14,1,3,0,'{"start":"2027-01-12T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,11.0,0,0,0,0.0,120.0,0,1,11.0,1,0,0,0,1,0,0],"2":[120.0,63.0,20,14,14,0.0,120.0,20,1,37.0,0,0,0,0,2,0,0],"4":[120.0,30.0,10,1,7,167.7,120.0,10,1,30.0,1,0,0,0,1,0,0],"5":[120.0,13.0,1,0,1,44.5,120.0,2,1,13.0,0,0,0,0,1,0,0],"6":[120.0,61.0,13,2,8,183.1,120.0,15,1,35.0,0,0,0,0,2,0,0],"8":[120.0,30.0,4,0,3,80.5,120.0,4,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":20,"2":19,"3":2,"4":1,"5":15,"6":7,"7":0,"8":1,"9":3,"10":2,"11":1,"12":2,"13":5,"14":2,"15":5,"16":3},"simulated":true,"flows":[["S2",["EBR","EBT"],20,120.0],["S2",["EBL"],2,120.0],["S2",["WBR","WBT"],15,120.0],["S2",["WBL"],0,120.0],["S2",["NBR","NBT"],3,120.0],["S2",["NBL"],1,120.0],["S2",["SBR","SBT"],5,120.0],["S2",["SBL"],5,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-12 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,268,186,101,43,60,0,'{"start":"2027-01-12T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,110.0,12,3,12,238.2,900.0,12,10,110.0,10,0,0,0,10,0,0],"2":[900.0,370.0,143,138,143,49.9,900.0,143,10,370.0,10,0,0,0,10,0,0],"4":[900.0,300.0,45,21,45,789.7,900.0,45,10,300.0,10,0,0,0,10,0,0],"5":[900.0,130.0,11,1,11,340.9,900.0,10,10,130.0,10,0,0,0,10,0,0],"6":[900.0,350.0,125,48,125,1960.0,900.0,124,10,350.0,10,0,0,0,10,0,0],"8":[900.0,300.0,56,22,56,882.5,900.0,56,10,300.0,10,0,0,0,10,0,0]},"calls":{"1":143,"2":75,"3":10,"4":7,"5":124,"6":37,"7":12,"8":10,"9":52,"10":23,"11":4,"12":4,"13":36,"14":19,"15":9,"16":9},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],143,900.0],["S2",["EBL"],10,900.0],["S2",["WBR","WBT"],124,900.0],["S2",["WBL"],12,900.0],["S2",["NBR","NBT"],52,900.0],["S2",["NBL"],4,900.0],["S2",["SBR","SBT"],36,900.0],["S2",["SBL"],9,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-12 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,29,18,11,4,8,0,'{"start":"2027-01-12T14:15:00","seconds":119.8,"first":0.0,"last":119.8,"phases":{"1":[119.8,11.0,0,0,0,0.0,119.8,0,1,11.0,1,0,0,0,1,0,0],"2":[119.8,37.0,13,12,13,0.0,119.8,13,1,37.0,2,0,0,0,1,0,0],"4":[119.8,59.8,6,1,6,131.6,119.8,6,1,30.0,1,0,0,0,1,0,0],"5":[119.8,13.0,4,1,1,0.0,119.8,5,1,13.0,1,0,0,0,1,0,0],"6":[119.8,35.0,16,6,10,107.6,119.8,15,1,35.0,2,0,0,0,1,0,0],"8":[119.8,59.8,5,3,5,64.4,119.8,6,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":13,"2":12,"3":5,"4":2,"5":15,"6":5,"7":0,"8":0,"9":6,"10":3,"11":0,"12":0,"13":4,"14":2,"15":2,"16":1},"simulated":true,"flows":[["S2",["EBR","EBT"],13,119.8],["S2",["EBL"],5,119.8],["S2",["WBR","WBT"],15,119.8],["S2",["WBL"],0,119.8],["S2",["NBR","NBT"],6,119.8],["S2",["NBL"],0,119.8],["S2",["SBR","SBT"],4,119.8],["S2",["SBL"],2,119.8]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-13 13:45:00.000000',780.0,'2027-01-11 19:00:40.000000',1,27,17,12,3,4,0,'{"start":"2027-01-13T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,11.0,1,0,0,0.0,120.0,1,1,11.0,1,0,0,0,1,0,0],"2":[120.0,63.0,12,11,11,0.0,120.0,12,1,37.0,0,0,0,0,2,0,0],"4":[120.0,30.0,5,2,4,59.6,120.0,6,1,30.0,1,0,0,0,1,0,0],"5":[120.0,13.0,3,0,1,51.9,120.0,3,1,13.0,1,0,0,0,1,0,0],"6":[120.0,61.0,15,6,14,186.8,120.0,16,1,35.0,0,0,0,0,2,0,0],"8":[120.0,30.0,7,1,7,172.5,120.0,8,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":12,"2":9,"3":3,"4":2,"5":16,"6":6,"7":1,"8":1,"9":7,"10":3,"11":1,"12":1,"13":5,"14":4,"15":1,"16":1},"simulated":true,"flows":[["S2",["EBR","EBT"],12,120.0],["S2",["EBL"],3,120.0],["S2",["WBR","WBT"],16,120.0],["S2",["WBL"],1,120.0],["S2",["NBR","NBT"],7,120.0],["S2",["NBL"],1,120.0],["S2",["SBR","SBT"],5,120.0],["S2",["SBL"],1,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-13 14:00:00.000000',0.0,'2027-01-11 19:00:40.000000',1,290,217,101,40,60,0,'{"start":"2027-01-13T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,110.0,17,3,17,548.3,900.0,17,10,110.0,10,0,0,0,10,0,0],"2":[900.0,370.0,167,160,167,49.1,900.0,167,10,370.0,10,0,0,0,10,0,0],"4":[900.0,300.0,49,17,49,881.0,900.0,48,10,300.0,10,0,0,0,10,0,0],"5":[900.0,130.0,10,2,10,226.3,900.0,10,10,130.0,10,0,0,0,10,0,0],"6":[900.0,350.0,123,57,123,1784.4,900.0,122,10,350.0,10,0,0,0,10,0,0],"8":[900.0,300.0,52,23,52,692.7,900.0,52,10,300.0,10,0,0,0,10,0,0]},"calls":{"1":167,"2":87,"3":10,"4":9,"5":122,"6":47,"7":17,"8":10,"9":46,"10":26,"11":6,"12":6,"13":35,"14":19,"15":13,"16":9},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],167,900.0],["S2",["EBL"],10,900.0],["S2",["WBR","WBT"],122,900.0],["S2",["WBL"],17,900.0],["S2",["NBR","NBT"],46,900.0],["S2",["NBL"],6,900.0],["S2",["SBR","SBT"],35,900.0],["S2",["SBL"],13,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-13 14:15:00.000000',0.0,'2027-01-11 19:00:40.000000',1,19,13,15,4,8,0,'{"start":"2027-01-13T14:15:00","seconds":117.9,"first":0.0,"last":117.9,"phases":{"1":[117.9,11.0,2,0,1,19.8,117.9,2,1,11.0,1,0,0,0,1,0,0],"2":[117.9,37.0,13,12,13,0.0,117.9,13,1,37.0,2,0,0,0,1,0,0],"4":[117.9,57.9,1,0,1,20.9,117.9,2,1,30.0,1,0,0,0,1,0,0],"5":[117.9,13.0,0,0,0,0.0,117.9,0,1,13.0,1,0,0,0,1,0,0],"6":[117.9,35.0,6,1,4,50.1,117.9,6,1,35.0,2,0,0,0,1,0,0],"8":[117.9,57.9,14,4,14,254.6,117.9,13,1,30.0,1,0,0,0,1,0,0]},"calls":{"1":13,"2":5,"3":0,"4":0,"5":6,"6":3,"7":2,"8":1,"9":10,"10":3,"11":3,"12":1,"13":2,"14":1,"15":0,"16":0},"simulated":true,"flows":[["S2",["EBR","EBT"],13,117.9],["S2",["EBL"],0,117.9],["S2",["WBR","WBT"],6,117.9],["S2",["WBL"],2,117.9],["S2",["NBR","NBT"],10,117.9],["S2",["NBL"],3,117.9],["S2",["SBR","SBT"],2,117.9],["S2",["SBL"],0,117.9]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-18 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,40,29,7,2,12,0,'{"start":"2027-01-18T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,1,0,1,39.5,120.0,1,3,6.0,3,0,0,0,3,0,0],"2":[120.0,70.0,21,13,20,56.9,120.0,23,2,48.0,2,0,0,0,2,0,0],"4":[120.0,14.0,3,2,3,7.3,120.0,3,2,14.0,2,0,0,0,2,0,0],"5":[120.0,12.0,2,0,2,18.2,120.0,2,3,12.0,2,0,0,0,3,0,0],"6":[120.0,64.0,19,16,19,29.6,120.0,20,2,44.0,1,0,0,0,2,0,0],"8":[120.0,14.0,4,0,4,65.2,120.0,4,2,14.0,2,0,0,0,2,0,0]},"calls":{"1":23,"2":12,"3":2,"4":1,"5":20,"6":9,"7":1,"8":2,"9":2,"10":2,"11":2,"12":3,"13":2,"14":3,"15":1,"16":1},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],23,120.0],["S1",["EBL"],2,120.0],["S1",["WBR","WBT"],20,120.0],["S1",["WBL"],1,120.0],["S1",["NBR","NBT"],2,120.0],["S1",["NBL"],2,120.0],["S1",["SBR","SBT"],2,120.0],["S1",["SBL"],1,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-18 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,322,184,68,10,120,2,'{"start":"2027-01-18T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,40.0,1,0,1,17.0,900.0,1,20,40.0,20,0,0,0,20,0,0],"2":[900.0,480.0,180,89,180,743.4,900.0,180,20,480.0,20,0,0,0,20,0,0],"4":[900.0,140.0,33,6,33,527.4,900.0,33,20,140.0,20,0,0,0,20,0,0],"5":[900.0,80.0,12,1,12,115.9,900.0,12,20,80.0,20,1,0,0,20,0,0],"6":[900.0,440.0,142,95,142,338.3,900.0,142,20,440.0,20,0,0,0,20,0,0],"8":[900.0,140.0,35,4,35,550.4,900.0,36,20,140.0,20,1,0,0,20,0,0]},"calls":{"1":180,"2":73,"3":12,"4":9,"5":142,"6":75,"7":1,"8":1,"9":29,"10":19,"11":7,"12":6,"13":24,"14":14,"15":9,"16":8},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],180,900.0],["S1",["EBL"],12,900.0],["S1",["WBR","WBT"],142,900.0],["S1",["WBL"],1,900.0],["S1",["NBR","NBT"],29,900.0],["S1",["NBL"],7,900.0],["S1",["SBR","SBT"],24,900.0],["S1",["SBL"],9,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-18 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,35,22,7,0,17,0,'{"start":"2027-01-18T14:15:00","seconds":118.4,"first":0.0,"last":118.4,"phases":{"1":[118.4,6.0,0,0,0,0.0,118.4,0,3,6.0,3,0,0,0,3,0,0],"2":[118.4,55.4,18,10,18,52.6,118.4,18,3,72.0,3,0,0,0,3,0,0],"4":[118.4,21.0,5,0,4,58.8,118.4,5,3,21.0,3,0,0,0,3,0,0],"5":[118.4,12.0,0,0,0,0.0,118.4,0,3,12.0,2,0,0,0,3,0,0],"6":[118.4,49.4,17,12,17,50.9,118.4,17,3,66.0,3,0,0,0,3,0,0],"8":[118.4,21.0,2,0,2,5.1,118.4,2,3,21.0,3,0,0,0,3,0,0]},"calls":{"1":18,"2":13,"3":0,"4":0,"5":17,"6":7,"7":0,"8":0,"9":2,"10":1,"11":0,"12":0,"13":4,"14":4,"15":1,"16":1},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],18,118.4],["S1",["EBL"],0,118.4],["S1",["WBR","WBT"],17,118.4],["S1",["WBL"],0,118.4],["S1",["NBR","NBT"],2,118.4],["S1",["NBL"],0,118.4],["S1",["SBR","SBT"],4,118.4],["S1",["SBL"],1,118.4]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-19 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,38,28,13,4,11,2,'{"start":"2027-01-19T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,0,0,0,0.0,120.0,0,3,6.0,0,0,0,0,3,0,0],"2":[120.0,70.0,20,13,20,34.7,120.0,20,2,48.0,2,0,0,0,2,0,0],"4":[120.0,14.0,8,3,8,119.7,120.0,8,2,14.0,2,0,0,0,2,0,0],"5":[120.0,12.0,5,0,5,98.2,120.0,5,3,12.0,3,2,0,0,3,0,0],"6":[120.0,64.0,18,15,18,5.9,120.0,20,2,44.0,2,0,0,0,2,0,0],"8":[120.0,14.0,5,1,5,60.1,120.0,5,2,14.0,2,0,0,0,2,0,0]},"calls":{"1":20,"2":12,"3":5,"4":2,"5":20,"6":12,"7":0,"8":0,"9":4,"10":2,"11":1,"12":1,"13":6,"14":5,"15":2,"16":2},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],20,120.0],["S1",["EBL"],5,120.0],["S1",["WBR","WBT"],20,120.0],["S1",["WBL"],0,120.0],["S1",["NBR","NBT"],4,120.0],["S1",["NBL"],1,120.0],["S1",["SBR","SBT"],6,120.0],["S1",["SBL"],2,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-19 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,282,162,66,8,106,4,'{"start":"2027-01-19T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,40.0,1,0,1,19.8,900.0,1,20,40.0,6,0,0,0,20,0,0],"2":[900.0,480.0,144,70,144,562.5,900.0,145,20,480.0,20,0,0,0,20,0,0],"4":[900.0,140.0,28,3,28,391.4,900.0,28,20,140.0,20,1,0,0,20,0,0],"5":[900.0,80.0,6,0,6,158.7,900.0,6,20,80.0,20,0,0,0,20,0,0],"6":[900.0,440.0,138,92,138,377.2,900.0,137,20,440.0,20,0,0,0,20,0,0],"8":[900.0,140.0,38,5,38,533.9,900.0,38,20,140.0,20,3,0,0,20,0,0]},"calls":{"1":145,"2":68,"3":6,"4":6,"5":137,"6":66,"7":1,"8":1,"9":26,"10":16,"11":12,"12":9,"13":20,"14":12,"15":8,"16":8},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],145,900.0],["S1",["EBL"],6,900.0],["S1",["WBR","WBT"],137,900.0],["S1",["WBL"],1,900.0],["S1",["NBR","NBT"],26,900.0],["S1",["NBL"],12,900.0],["S1",["SBR","SBT"],20,900.0],["S1",["SBL"],8,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-19 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,37,19,6,2,18,1,'{"start":"2027-01-19T14:15:00","seconds":119.4,"first":0.0,"last":119.4,"phases":{"1":[119.4,6.0,0,0,0,0.0,119.4,0,3,6.0,3,0,0,0,3,0,0],"2":[119.4,56.4,21,11,21,109.9,119.4,20,3,72.0,3,0,0,0,3,0,0],"4":[119.4,21.0,2,1,2,21.1,119.4,3,3,21.0,3,0,0,0,3,0,0],"5":[119.4,12.0,4,2,4,36.9,119.4,4,3,12.0,3,1,0,0,3,0,0],"6":[119.4,50.4,16,8,16,82.7,119.4,17,3,66.0,3,0,0,0,3,0,0],"8":[119.4,21.0,4,1,4,38.8,119.4,4,3,21.0,3,0,0,0,3,0,0]},"calls":{"1":20,"2":13,"3":4,"4":1,"5":17,"6":8,"7":0,"8":0,"9":3,"10":2,"11":1,"12":1,"13":3,"14":2,"15":0,"16":0},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],20,119.4],["S1",["EBL"],4,119.4],["S1",["WBR","WBT"],17,119.4],["S1",["WBL"],0,119.4],["S1",["NBR","NBT"],3,119.4],["S1",["NBL"],1,119.4],["S1",["SBR","SBT"],3,119.4],["S1",["SBL"],0,119.4]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-20 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,46,33,5,2,6,0,'{"start":"2027-01-20T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,1,1,1,0.0,120.0,1,3,6.0,1,0,0,0,3,0,0],"2":[120.0,70.0,18,11,17,61.1,120.0,20,2,48.0,2,0,0,0,2,0,0],"4":[120.0,14.0,1,1,1,0.0,120.0,1,2,14.0,0,0,0,0,2,0,0],"5":[120.0,12.0,0,0,0,0.0,120.0,0,3,12.0,0,0,0,0,3,0,0],"6":[120.0,64.0,28,22,28,65.8,120.0,29,2,44.0,1,0,0,0,2,0,0],"8":[120.0,14.0,4,1,4,65.7,120.0,4,2,14.0,2,0,0,0,2,0,0]},"calls":{"1":20,"2":10,"3":0,"4":0,"5":29,"6":14,"7":1,"8":1,"9":4,"10":3,"11":0,"12":0,"13":1,"14":1,"15":0,"16":0},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],20,120.0],["S1",["EBL"],0,120.0],["S1",["WBR","WBT"],29,120.0],["S1",["WBL"],1,120.0],["S1",["NBR","NBT"],4,120.0],["S1",["NBL"],0,120.0],["S1",["SBR","SBT"],1,120.0],["S1",["SBL"],0,120.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-20 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,272,164,74,16,117,2,'{"start":"2027-01-20T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,40.0,2,0,2,33.2,900.0,2,20,40.0,20,0,0,0,20,0,0],"2":[900.0,480.0,142,63,142,615.8,900.0,141,20,480.0,20,0,0,0,20,0,0],"4":[900.0,140.0,34,9,34,391.2,900.0,34,20,140.0,20,1,0,0,20,0,0],"5":[900.0,80.0,14,1,14,236.1,900.0,14,20,80.0,17,0,0,0,20,0,0],"6":[900.0,440.0,130,101,130,276.5,900.0,129,20,440.0,20,0,0,0,20,0,0],"8":[900.0,140.0,40,7,40,545.6,900.0,40,20,140.0,20,1,0,0,20,0,0]},"calls":{"1":141,"2":61,"3":14,"4":10,"5":129,"6":72,"7":2,"8":2,"9":32,"10":18,"11":8,"12":8,"13":25,"14":17,"15":9,"16":8},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],141,900.0],["S1",["EBL"],14,900.0],["S1",["WBR","WBT"],129,900.0],["S1",["WBL"],2,900.0],["S1",["NBR","NBT"],32,900.0],["S1",["NBL"],8,900.0],["S1",["SBR","SBT"],25,900.0],["S1",["SBL"],9,900.0]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S1','2027-01-20 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,34,20,11,2,18,1,'{"start":"2027-01-20T14:15:00","seconds":119.6,"first":0.0,"last":119.6,"phases":{"1":[119.6,6.0,0,0,0,0.0,119.6,0,3,6.0,3,0,0,0,3,0,0],"2":[119.6,56.6,13,7,13,59.6,119.6,13,3,72.0,3,0,0,0,3,0,0],"4":[119.6,21.0,8,1,6,85.5,119.6,8,3,21.0,3,1,0,0,3,0,0],"5":[119.6,12.0,1,1,1,0.0,119.6,1,3,12.0,3,0,0,0,3,0,0],"6":[119.6,50.6,21,13,21,46.4,119.6,21,3,66.0,3,0,0,0,3,0,0],"8":[119.6,21.0,3,1,3,17.2,119.6,3,3,21.0,3,0,0,0,3,0,0]},"calls":{"1":13,"2":9,"3":1,"4":1,"5":21,"6":10,"7":0,"8":0,"9":3,"10":2,"11":0,"12":0,"13":7,"14":3,"15":1,"16":1},"cycle":45,"offset":23,"simulated":true,"flows":[["S1",["EBR","EBT"],13,119.6],["S1",["EBL"],1,119.6],["S1",["WBR","WBT"],21,119.6],["S1",["WBL"],0,119.6],["S1",["NBR","NBT"],3,119.6],["S1",["NBL"],0,119.6],["S1",["SBR","SBT"],7,119.6],["S1",["SBL"],1,119.6]],"layout":1438632674,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-18 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,29,14,23,2,4,0,'{"start":"2027-01-18T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,2,0,1,74.0,120.0,2,1,6.0,1,0,0,0,1,0,0],"2":[120.0,83.0,17,8,12,36.8,120.0,23,0,0.0,0,0,0,0,1,0,0],"4":[120.0,19.0,11,1,3,77.4,120.0,11,1,19.0,1,0,0,0,1,0,0],"5":[120.0,6.0,0,0,0,0.0,120.0,1,1,6.0,1,0,0,0,1,0,0],"6":[120.0,83.0,12,6,9,50.2,120.0,12,0,0.0,0,0,0,0,1,0,0],"8":[120.0,19.0,12,1,8,321.7,120.0,13,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":23,"2":11,"3":1,"4":1,"5":12,"6":8,"7":2,"8":2,"9":13,"10":2,"11":0,"12":0,"13":8,"14":2,"15":3,"16":1},"simulated":true,"flows":[["S2",["EBR","EBT"],23,120.0],["S2",["EBL"],1,120.0],["S2",["WBR","WBT"],12,120.0],["S2",["WBL"],2,120.0],["S2",["NBR","NBT"],13,120.0],["S2",["NBL"],0,120.0],["S2",["SBR","SBT"],8,120.0],["S2",["SBL"],3,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-18 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,312,219,118,20,60,1,'{"start":"2027-01-18T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,60.0,14,1,14,542.5,900.0,14,10,60.0,10,0,0,0,10,0,0],"2":[900.0,530.0,179,132,179,550.4,900.0,177,10,530.0,10,0,0,0,10,0,0],"4":[900.0,190.0,52,11,52,1287.2,900.0,52,10,190.0,10,0,0,0,10,0,0],"5":[900.0,60.0,12,0,12,472.0,900.0,11,10,60.0,10,0,0,0,10,0,0],"6":[900.0,530.0,133,87,133,603.0,900.0,133,10,530.0,10,0,0,0,10,0,0],"8":[900.0,190.0,66,9,66,1790.4,900.0,66,10,190.0,10,1,0,0,10,0,0]},"calls":{"1":177,"2":68,"3":11,"4":7,"5":133,"6":82,"7":14,"8":9,"9":58,"10":16,"11":8,"12":6,"13":45,"14":15,"15":7,"16":5},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],177,900.0],["S2",["EBL"],11,900.0],["S2",["WBR","WBT"],133,900.0],["S2",["WBL"],14,900.0],["S2",["NBR","NBT"],58,900.0],["S2",["NBL"],8,900.0],["S2",["SBR","SBT"],45,900.0],["S2",["SBL"],7,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-18 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,39,17,21,4,8,0,'{"start":"2027-01-18T14:15:00","seconds":116.4,"first":0.0,"last":116.4,"phases":{"1":[116.4,6.0,2,0,0,0.0,116.4,2,1,6.0,1,0,0,0,1,0,0],"2":[116.4,65.0,23,12,22,126.6,116.4,19,2,106.0,2,0,0,0,2,0,0],"4":[116.4,29.4,9,2,9,209.0,116.4,9,1,19.0,1,0,0,0,1,0,0],"5":[116.4,6.0,0,0,0,0.0,116.4,0,1,6.0,1,0,0,0,1,0,0],"6":[116.4,65.0,16,5,14,162.9,116.4,17,2,106.0,2,0,0,0,2,0,0],"8":[116.4,29.4,12,2,12,198.3,116.4,11,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":19,"2":11,"3":0,"4":0,"5":17,"6":5,"7":2,"8":1,"9":9,"10":1,"11":2,"12":2,"13":6,"14":2,"15":3,"16":2},"simulated":true,"flows":[["S2",["EBR","EBT"],19,116.4],["S2",["EBL"],0,116.4],["S2",["WBR","WBT"],17,116.4],["S2",["WBL"],2,116.4],["S2",["NBR","NBT"],9,116.4],["S2",["NBL"],2,116.4],["S2",["SBR","SBT"],6,116.4],["S2",["SBL"],3,116.4]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-19 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,33,11,10,4,2,0,'{"start":"2027-01-19T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,1,0,1,58.1,120.0,1,1,6.0,0,0,0,0,1,0,0],"2":[120.0,83.0,18,5,11,52.2,120.0,22,0,0.0,0,0,0,0,1,0,0],"4":[120.0,19.0,4,1,4,104.8,120.0,5,1,19.0,1,0,0,0,1,0,0],"5":[120.0,6.0,0,0,0,0.0,120.0,0,1,6.0,0,0,0,0,1,0,0],"6":[120.0,83.0,15,6,11,29.0,120.0,16,0,0.0,0,0,0,0,1,0,0],"8":[120.0,19.0,6,3,5,104.8,120.0,6,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":22,"2":9,"3":0,"4":0,"5":16,"6":11,"7":1,"8":1,"9":5,"10":5,"11":1,"12":1,"13":4,"14":3,"15":1,"16":1},"simulated":true,"flows":[["S2",["EBR","EBT"],22,120.0],["S2",["EBL"],0,120.0],["S2",["WBR","WBT"],16,120.0],["S2",["WBL"],1,120.0],["S2",["NBR","NBT"],5,120.0],["S2",["NBL"],1,120.0],["S2",["SBR","SBT"],4,120.0],["S2",["SBL"],1,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-19 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,277,177,104,31,59,0,'{"start":"2027-01-19T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,60.0,10,2,10,285.2,900.0,10,10,60.0,10,0,0,0,10,0,0],"2":[900.0,530.0,148,98,148,439.9,900.0,145,10,530.0,10,0,0,0,10,0,0],"4":[900.0,190.0,56,18,56,1218.7,900.0,56,10,190.0,10,0,0,0,10,0,0],"5":[900.0,60.0,12,2,12,457.6,900.0,12,10,60.0,9,0,0,0,10,0,0],"6":[900.0,530.0,129,79,129,834.0,900.0,128,10,530.0,10,0,0,0,10,0,0],"8":[900.0,190.0,48,13,48,1146.7,900.0,48,10,190.0,10,0,0,0,10,0,0]},"calls":{"1":145,"2":65,"3":12,"4":8,"5":128,"6":74,"7":10,"8":7,"9":43,"10":13,"11":5,"12":4,"13":39,"14":16,"15":17,"16":13},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],145,900.0],["S2",["EBL"],12,900.0],["S2",["WBR","WBT"],128,900.0],["S2",["WBL"],10,900.0],["S2",["NBR","NBT"],43,900.0],["S2",["NBL"],5,900.0],["S2",["SBR","SBT"],39,900.0],["S2",["SBL"],17,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-19 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,36,18,14,3,8,0,'{"start":"2027-01-19T14:15:00","seconds":119.6,"first":0.0,"last":119.6,"phases":{"1":[119.6,6.0,2,0,0,0.0,119.6,2,1,6.0,1,0,0,0,1,0,0],"2":[119.6,65.0,18,10,17,66.2,119.6,17,2,106.0,2,0,0,0,2,0,0],"4":[119.6,32.6,5,0,5,51.4,119.6,5,1,19.0,1,0,0,0,1,0,0],"5":[119.6,6.0,0,0,0,0.0,119.6,0,1,6.0,1,0,0,0,1,0,0],"6":[119.6,65.0,18,8,15,81.0,119.6,19,2,106.0,2,0,0,0,2,0,0],"8":[119.6,32.6,9,3,9,254.7,119.6,11,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":17,"2":8,"3":0,"4":0,"5":19,"6":8,"7":2,"8":1,"9":9,"10":4,"11":2,"12":1,"13":5,"14":1,"15":0,"16":0},"simulated":true,"flows":[["S2",["EBR","EBT"],17,119.6],["S2",["EBL"],0,119.6],["S2",["WBR","WBT"],19,119.6],["S2",["WBL"],2,119.6],["S2",["NBR","NBT"],9,119.6],["S2",["NBL"],2,119.6],["S2",["SBR","SBT"],5,119.6],["S2",["SBL"],0,119.6]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-20 13:45:00.000000',780.0,'2027-01-18 19:02:35.000000',1,40,15,13,2,4,0,'{"start":"2027-01-20T13:45:00","seconds":120.0,"first":780.0,"last":900.0,"phases":{"1":[120.0,6.0,2,0,1,50.7,120.0,2,1,6.0,1,0,0,0,1,0,0],"2":[120.0,83.0,15,4,11,83.0,120.0,19,0,0.0,0,0,0,0,1,0,0],"4":[120.0,19.0,5,1,4,78.6,120.0,5,1,19.0,1,0,0,0,1,0,0],"5":[120.0,6.0,1,0,0,0.0,120.0,1,1,6.0,1,0,0,0,1,0,0],"6":[120.0,83.0,25,11,18,113.5,120.0,27,0,0.0,0,0,0,0,1,0,0],"8":[120.0,19.0,8,1,4,60.5,120.0,9,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":19,"2":10,"3":1,"4":1,"5":27,"6":13,"7":2,"8":2,"9":8,"10":4,"11":1,"12":1,"13":5,"14":3,"15":0,"16":0},"simulated":true,"flows":[["S2",["EBR","EBT"],19,120.0],["S2",["EBL"],1,120.0],["S2",["WBR","WBT"],27,120.0],["S2",["WBL"],2,120.0],["S2",["NBR","NBT"],8,120.0],["S2",["NBL"],1,120.0],["S2",["SBR","SBT"],5,120.0],["S2",["SBL"],0,120.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-20 14:00:00.000000',0.0,'2027-01-18 19:02:35.000000',1,249,161,101,21,60,0,'{"start":"2027-01-20T14:00:00","seconds":900.0,"first":0.0,"last":900.0,"phases":{"1":[900.0,60.0,16,1,16,470.7,900.0,16,10,60.0,10,0,0,0,10,0,0],"2":[900.0,530.0,139,98,139,343.1,900.0,140,10,530.0,10,0,0,0,10,0,0],"4":[900.0,190.0,56,9,56,1510.1,900.0,56,10,190.0,10,0,0,0,10,0,0],"5":[900.0,60.0,11,1,11,340.1,900.0,11,10,60.0,10,0,0,0,10,0,0],"6":[900.0,530.0,110,63,110,704.3,900.0,111,10,530.0,10,0,0,0,10,0,0],"8":[900.0,190.0,45,12,45,1066.5,900.0,44,10,190.0,10,0,0,0,10,0,0]},"calls":{"1":140,"2":66,"3":11,"4":7,"5":111,"6":60,"7":16,"8":10,"9":37,"10":15,"11":7,"12":5,"13":41,"14":19,"15":15,"16":8},"cycle":90,"offset":49,"simulated":true,"flows":[["S2",["EBR","EBT"],140,900.0],["S2",["EBL"],11,900.0],["S2",["WBR","WBT"],111,900.0],["S2",["WBL"],16,900.0],["S2",["NBR","NBT"],37,900.0],["S2",["NBL"],7,900.0],["S2",["SBR","SBT"],41,900.0],["S2",["SBL"],15,900.0]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
INSERT INTO "measures" VALUES('street
S2','2027-01-20 14:15:00.000000',0.0,'2027-01-18 19:02:35.000000',1,32,17,8,1,8,0,'{"start":"2027-01-20T14:15:00","seconds":114.3,"first":0.0,"last":114.3,"phases":{"1":[114.3,6.0,0,0,0,0.0,114.3,0,1,6.0,1,0,0,0,1,0,0],"2":[114.3,65.0,16,10,16,100.0,114.3,11,2,106.0,2,0,0,0,2,0,0],"4":[114.3,27.3,4,1,4,65.0,114.3,5,1,19.0,1,0,0,0,1,0,0],"5":[114.3,6.0,0,0,0,0.0,114.3,0,1,6.0,1,0,0,0,1,0,0],"6":[114.3,65.0,16,7,16,123.0,114.3,13,2,106.0,2,0,0,0,2,0,0],"8":[114.3,27.3,4,0,4,106.4,114.3,5,1,19.0,1,0,0,0,1,0,0]},"calls":{"1":11,"2":10,"3":0,"4":0,"5":13,"6":8,"7":0,"8":0,"9":5,"10":1,"11":0,"12":0,"13":5,"14":2,"15":0,"16":0},"simulated":true,"flows":[["S2",["EBR","EBT"],11,114.3],["S2",["EBL"],0,114.3],["S2",["WBR","WBT"],13,114.3],["S2",["WBL"],0,114.3],["S2",["NBR","NBT"],5,114.3],["S2",["NBL"],0,114.3],["S2",["SBR","SBT"],5,114.3],["S2",["SBL"],0,114.3]],"layout":806742183,"wiring":{"2":2825554282,"5":3255491189,"6":1498949154,"1":382368843,"8":1283024888,"4":520529381}}');
CREATE TABLE movements (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	signal TEXT NOT NULL, 
	name TEXT NOT NULL, 
	approach TEXT NOT NULL, 
	exit TEXT NOT NULL, 
	turn TEXT NOT NULL, 
	phases JSON NOT NULL, 
	permitted JSON NOT NULL, 
	free BOOLEAN NOT NULL, 
	lanes INTEGER NOT NULL, 
	saturation_flow DOUBLE, 
	permitted_flow DOUBLE, 
	storage DOUBLE, route TEXT, 
	CONSTRAINT pk_movements PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_movements_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "movements" VALUES(1,0,'S1','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,1,'S1','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,2,'S1','EBR','outbound','right','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,3,'S1','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,4,'S1','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,5,'S1','WBR','inbound','left','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,6,'S1','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,7,'S1','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,8,'S1','NBR','right','outbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,9,'S1','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,10,'S1','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,11,'S1','SBR','left','inbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,12,'S2','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,13,'S2','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,14,'S2','EBR','outbound','right','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,15,'S2','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,16,'S2','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,17,'S2','WBR','inbound','left','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,18,'S2','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,19,'S2','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,20,'S2','NBR','right','outbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,21,'S2','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(1,22,'S2','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,23,'S2','SBR','left','inbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,0,'1-1','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,1,'1-1','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,2,'1-1','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,3,'1-1','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,4,'1-1','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,5,'1-1','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,6,'1-1','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,7,'1-1','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,8,'1-1','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,9,'1-1','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,10,'1-1','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,11,'1-1','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,12,'1-2','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,13,'1-2','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,14,'1-2','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,15,'1-2','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,16,'1-2','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,17,'1-2','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,18,'1-2','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,19,'1-2','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,20,'1-2','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,21,'1-2','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,22,'1-2','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,23,'1-2','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,24,'1-3','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,25,'1-3','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,26,'1-3','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,27,'1-3','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,28,'1-3','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,29,'1-3','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,30,'1-3','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,31,'1-3','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,32,'1-3','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,33,'1-3','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E1');
INSERT INTO "movements" VALUES(2,34,'1-3','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,35,'1-3','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E1');
INSERT INTO "movements" VALUES(2,36,'2-1','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,37,'2-1','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,38,'2-1','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,39,'2-1','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,40,'2-1','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,41,'2-1','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,42,'2-1','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,43,'2-1','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,44,'2-1','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,45,'2-1','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,46,'2-1','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,47,'2-1','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,48,'2-2','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,49,'2-2','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,50,'2-2','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,51,'2-2','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,52,'2-2','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,53,'2-2','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,54,'2-2','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,55,'2-2','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,56,'2-2','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,57,'2-2','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,58,'2-2','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,59,'2-2','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,60,'2-3','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,61,'2-3','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,62,'2-3','EBR','outbound','right','right','[]','[2]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,63,'2-3','NBL','right','inbound','left','[3]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,64,'2-3','NBT','right','left','through','[8]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,65,'2-3','NBR','right','outbound','right','[]','[8]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,66,'2-3','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,67,'2-3','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,68,'2-3','WBR','inbound','left','right','[]','[6]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,69,'2-3','SBL','left','outbound','left','[7]','[]',0,1,NULL,NULL,70.0,'E2');
INSERT INTO "movements" VALUES(2,70,'2-3','SBT','left','right','through','[4]','[]',0,2,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,71,'2-3','SBR','left','inbound','right','[]','[4]',0,0,NULL,NULL,NULL,'E2');
INSERT INTO "movements" VALUES(2,72,'1-1','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,73,'1-1','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,74,'1-1','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,75,'1-1','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,76,'1-1','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,77,'1-1','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,78,'1-1','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,79,'1-1','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,80,'1-1','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,81,'1-1','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,82,'1-1','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,83,'1-1','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,84,'2-1','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,85,'2-1','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,86,'2-1','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,87,'2-1','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,88,'2-1','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,89,'2-1','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,90,'2-1','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,91,'2-1','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,92,'2-1','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,93,'2-1','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,94,'2-1','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,95,'2-1','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,96,'3-1','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,97,'3-1','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,98,'3-1','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,99,'3-1','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,100,'3-1','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,101,'3-1','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,102,'3-1','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,103,'3-1','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,104,'3-1','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,105,'3-1','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N1');
INSERT INTO "movements" VALUES(2,106,'3-1','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,107,'3-1','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N1');
INSERT INTO "movements" VALUES(2,108,'1-2','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,109,'1-2','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,110,'1-2','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,111,'1-2','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,112,'1-2','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,113,'1-2','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,114,'1-2','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,115,'1-2','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,116,'1-2','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,117,'1-2','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,118,'1-2','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,119,'1-2','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,120,'2-2','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,121,'2-2','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,122,'2-2','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,123,'2-2','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,124,'2-2','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,125,'2-2','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,126,'2-2','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,127,'2-2','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,128,'2-2','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,129,'2-2','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,130,'2-2','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,131,'2-2','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,132,'3-2','EBL','left','outbound','left','[5]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,133,'3-2','EBT','left','right','through','[2]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,134,'3-2','EBR','left','inbound','right','[]','[2]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,135,'3-2','NBL','outbound','left','left','[3]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,136,'3-2','NBT','outbound','outbound','through','[8]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,137,'3-2','NBR','outbound','right','right','[]','[8]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,138,'3-2','WBL','right','inbound','left','[1]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,139,'3-2','WBT','right','left','through','[6]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,140,'3-2','WBR','right','outbound','right','[]','[6]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,141,'3-2','SBL','inbound','right','left','[7]','[]',0,1,NULL,NULL,70.0,'N2');
INSERT INTO "movements" VALUES(2,142,'3-2','SBT','inbound','inbound','through','[4]','[]',0,2,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(2,143,'3-2','SBR','inbound','left','right','[]','[4]',0,0,NULL,NULL,NULL,'N2');
INSERT INTO "movements" VALUES(3,0,'S1','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,1,'S1','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,2,'S1','EBR','outbound','right','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,3,'S1','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,4,'S1','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,5,'S1','WBR','inbound','left','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,6,'S1','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,7,'S1','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,8,'S1','NBR','right','outbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,9,'S1','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,10,'S1','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,11,'S1','SBR','left','inbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,12,'S2','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,13,'S2','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,14,'S2','EBR','outbound','right','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,15,'S2','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,16,'S2','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,17,'S2','WBR','inbound','left','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,18,'S2','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,19,'S2','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,20,'S2','NBR','right','outbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,21,'S2','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,60.0,NULL);
INSERT INTO "movements" VALUES(3,22,'S2','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(3,23,'S2','SBR','left','inbound','right','[]','[]',0,0,NULL,NULL,NULL,NULL);
CREATE TABLE observations (
	corridor_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	controllers TEXT NOT NULL, 
	CONSTRAINT pk_observations PRIMARY KEY (corridor_id), 
	CONSTRAINT fk_observations_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
INSERT INTO "observations" VALUES(1,'2027-01-18 19:02:00.000000','[{"controller":"S1","name":"S1","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":45.0,"offset":23.0,"splits":{"1":6.0,"2":28.0,"4":11.0,"5":8.0,"6":26.0,"8":11.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":5,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"street\nS1","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"S2","name":"S2","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":49.0,"splits":{"1":10.0,"2":57.0,"4":23.0,"5":10.0,"6":57.0,"8":23.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":5,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"street\nS2","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true}]');
INSERT INTO "observations" VALUES(2,'2027-01-18 19:02:05.000000','[{"controller":"1-1","name":"E1 & N1","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":100.0,"offset":0.0,"splits":{"1":15.0,"2":42.0,"3":12.0,"4":31.0,"5":11.0,"6":46.0,"7":10.0,"8":33.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n1-1","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"1-2","name":"E1 & N2","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":100.0,"offset":50.0,"splits":{"1":12.0,"2":45.0,"3":14.0,"4":29.0,"5":13.0,"6":44.0,"7":10.0,"8":33.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n1-2","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"1-3","name":"E1 & N3","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":100.0,"offset":1.0,"splits":{"1":14.0,"2":38.0,"3":15.0,"4":33.0,"5":11.0,"6":41.0,"7":13.0,"8":35.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n1-3","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"2-1","name":"E2 & N1","condition":"in_step","detail":"","pattern":1,"drift":0.0,"values":{"cycle":90.0,"offset":31.0,"splits":{"1":11.0,"2":40.0,"3":13.0,"4":26.0,"5":9.0,"6":42.0,"7":9.0,"8":30.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n2-1","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"2-2","name":"E2 & N2","condition":"in_step","detail":"","pattern":1,"drift":0.0,"values":{"cycle":90.0,"offset":76.0,"splits":{"1":12.0,"2":38.0,"3":13.0,"4":27.0,"5":9.0,"6":41.0,"7":12.0,"8":28.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n2-2","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"2-3","name":"E2 & N3","condition":"in_step","detail":"","pattern":1,"drift":0.0,"values":{"cycle":90.0,"offset":34.0,"splits":{"1":11.0,"2":34.0,"3":10.0,"4":35.0,"5":9.0,"6":36.0,"7":13.0,"8":32.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n2-3","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"3-1","name":"E3 & N1","condition":"in_step","detail":"","pattern":1,"drift":0.0,"values":{"cycle":90.0,"offset":52.0,"splits":{"1":10.0,"2":35.0,"3":12.0,"4":33.0,"5":13.0,"6":32.0,"7":9.0,"8":36.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n3-1","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true},{"controller":"3-2","name":"E3 & N2","condition":"in_step","detail":"","pattern":1,"drift":0.0,"values":{"cycle":90.0,"offset":9.0,"splits":{"1":13.0,"2":39.0,"3":9.0,"4":29.0,"5":12.0,"6":40.0,"7":11.0,"8":27.0},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6]},"deployment_id":6,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0,"device":"town\n3-2","restores":[],"upcoming":"","alarms":[],"zone_problem":"","offset_problem":"","silent_since":null,"simulated":true}]');
CREATE TABLE open_transactions (
	controller TEXT NOT NULL, 
	CONSTRAINT pk_open_transactions PRIMARY KEY (controller)
);
CREATE TABLE outbox (
	id INTEGER NOT NULL, 
	alarm_id INTEGER NOT NULL, 
	event TEXT NOT NULL, 
	CONSTRAINT pk_outbox PRIMARY KEY (id), 
	CONSTRAINT fk_outbox_alarm_id FOREIGN KEY(alarm_id) REFERENCES alarms (id)
);
CREATE TABLE pattern_copies (
	device TEXT NOT NULL, 
	pattern INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	copied_at DATETIME NOT NULL, 
	original JSON, 
	recalls JSON NOT NULL, 
	written JSON NOT NULL, 
	CONSTRAINT pk_pattern_copies PRIMARY KEY (device, pattern), 
	CONSTRAINT fk_pattern_copies_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
INSERT INTO "pattern_copies" VALUES('town
1-1',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
1-2',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
1-3',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
2-1',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
2-2',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
2-3',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
3-1',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
3-2',1,2,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 3], 0], ["split_mode", [2, 3], 2], ["coordinated", [2, 3], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 7], 0], ["split_mode", [2, 7], 2], ["coordinated", [2, 7], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('street
S1',1,1,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('street
S2',1,1,'2027-01-11 19:00:00.000000','{"values": [["cycle", [1], 0], ["offset", [1], 0], ["sequence", [1], 1], ["split", [2, 1], 0], ["split_mode", [2, 1], 2], ["coordinated", [2, 1], 0], ["split", [2, 2], 0], ["split_mode", [2, 2], 2], ["coordinated", [2, 2], 0], ["split", [2, 4], 0], ["split_mode", [2, 4], 2], ["coordinated", [2, 4], 0], ["split", [2, 5], 0], ["split_mode", [2, 5], 2], ["coordinated", [2, 5], 0], ["split", [2, 6], 0], ["split_mode", [2, 6], 2], ["coordinated", [2, 6], 0], ["split", [2, 8], 0], ["split_mode", [2, 8], 2], ["coordinated", [2, 8], 0]]}','{"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('street
S1',2,1,'2027-01-18 19:01:20.000000','{"values": [["cycle", [2], 0], ["offset", [2], 0], ["sequence", [2], 1], ["split", [3, 1], 0], ["split_mode", [3, 1], 2], ["coordinated", [3, 1], 0], ["split", [3, 2], 0], ["split_mode", [3, 2], 2], ["coordinated", [3, 2], 0], ["split", [3, 4], 0], ["split_mode", [3, 4], 2], ["coordinated", [3, 4], 0], ["split", [3, 5], 0], ["split_mode", [3, 5], 2], ["coordinated", [3, 5], 0], ["split", [3, 6], 0], ["split_mode", [3, 6], 2], ["coordinated", [3, 6], 0], ["split", [3, 8], 0], ["split_mode", [3, 8], 2], ["coordinated", [3, 8], 0]]}','{"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('street
S2',2,1,'2027-01-18 19:01:20.000000','{"values": [["cycle", [2], 0], ["offset", [2], 0], ["sequence", [2], 1], ["split", [3, 1], 0], ["split_mode", [3, 1], 2], ["coordinated", [3, 1], 0], ["split", [3, 2], 0], ["split_mode", [3, 2], 2], ["coordinated", [3, 2], 0], ["split", [3, 4], 0], ["split_mode", [3, 4], 2], ["coordinated", [3, 4], 0], ["split", [3, 5], 0], ["split_mode", [3, 5], 2], ["coordinated", [3, 5], 0], ["split", [3, 6], 0], ["split_mode", [3, 6], 2], ["coordinated", [3, 6], 0], ["split", [3, 8], 0], ["split_mode", [3, 8], 2], ["coordinated", [3, 8], 0]]}','{"1": "none", "2": "none", "4": "none", "5": "none", "6": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
1-1',2,2,'2027-01-18 19:02:00.000000','{"values": [["cycle", [2], 0], ["offset", [2], 0], ["sequence", [2], 1], ["split", [3, 1], 0], ["split_mode", [3, 1], 2], ["coordinated", [3, 1], 0], ["split", [3, 2], 0], ["split_mode", [3, 2], 2], ["coordinated", [3, 2], 0], ["split", [3, 3], 0], ["split_mode", [3, 3], 2], ["coordinated", [3, 3], 0], ["split", [3, 4], 0], ["split_mode", [3, 4], 2], ["coordinated", [3, 4], 0], ["split", [3, 5], 0], ["split_mode", [3, 5], 2], ["coordinated", [3, 5], 0], ["split", [3, 6], 0], ["split_mode", [3, 6], 2], ["coordinated", [3, 6], 0], ["split", [3, 7], 0], ["split_mode", [3, 7], 2], ["coordinated", [3, 7], 0], ["split", [3, 8], 0], ["split_mode", [3, 8], 2], ["coordinated", [3, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
1-2',2,2,'2027-01-18 19:02:00.000000','{"values": [["cycle", [2], 0], ["offset", [2], 0], ["sequence", [2], 1], ["split", [3, 1], 0], ["split_mode", [3, 1], 2], ["coordinated", [3, 1], 0], ["split", [3, 2], 0], ["split_mode", [3, 2], 2], ["coordinated", [3, 2], 0], ["split", [3, 3], 0], ["split_mode", [3, 3], 2], ["coordinated", [3, 3], 0], ["split", [3, 4], 0], ["split_mode", [3, 4], 2], ["coordinated", [3, 4], 0], ["split", [3, 5], 0], ["split_mode", [3, 5], 2], ["coordinated", [3, 5], 0], ["split", [3, 6], 0], ["split_mode", [3, 6], 2], ["coordinated", [3, 6], 0], ["split", [3, 7], 0], ["split_mode", [3, 7], 2], ["coordinated", [3, 7], 0], ["split", [3, 8], 0], ["split_mode", [3, 8], 2], ["coordinated", [3, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
INSERT INTO "pattern_copies" VALUES('town
1-3',2,2,'2027-01-18 19:02:00.000000','{"values": [["cycle", [2], 0], ["offset", [2], 0], ["sequence", [2], 1], ["split", [3, 1], 0], ["split_mode", [3, 1], 2], ["coordinated", [3, 1], 0], ["split", [3, 2], 0], ["split_mode", [3, 2], 2], ["coordinated", [3, 2], 0], ["split", [3, 3], 0], ["split_mode", [3, 3], 2], ["coordinated", [3, 3], 0], ["split", [3, 4], 0], ["split_mode", [3, 4], 2], ["coordinated", [3, 4], 0], ["split", [3, 5], 0], ["split_mode", [3, 5], 2], ["coordinated", [3, 5], 0], ["split", [3, 6], 0], ["split_mode", [3, 6], 2], ["coordinated", [3, 6], 0], ["split", [3, 7], 0], ["split_mode", [3, 7], 2], ["coordinated", [3, 7], 0], ["split", [3, 8], 0], ["split_mode", [3, 8], 2], ["coordinated", [3, 8], 0]]}','{"1": "none", "2": "none", "3": "none", "4": "none", "5": "none", "6": "none", "7": "none", "8": "none"}','{"1": ["none"], "2": ["none"], "3": ["none"], "4": ["none"], "5": ["none"], "6": ["none"], "7": ["none"], "8": ["none"]}');
CREATE TABLE phases (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	controller TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	ring INTEGER NOT NULL, 
	barrier INTEGER NOT NULL, 
	min_green DOUBLE NOT NULL, 
	yellow DOUBLE NOT NULL, 
	red DOUBLE NOT NULL, 
	walk DOUBLE NOT NULL, 
	ped_clear DOUBLE NOT NULL, passage DOUBLE DEFAULT '3' NOT NULL, recall TEXT DEFAULT 'none' NOT NULL, 
	CONSTRAINT pk_phases PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_phases_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "phases" VALUES(1,0,'S1',1,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,1,'S1',2,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,2,'S1',4,1,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,3,'S1',5,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,4,'S1',6,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,5,'S1',8,2,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,6,'S2',1,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,7,'S2',2,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,8,'S2',4,1,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,9,'S2',5,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,10,'S2',6,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(1,11,'S2',8,2,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,0,'1-1',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,1,'1-1',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,2,'1-1',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,3,'1-1',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,4,'1-1',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,5,'1-1',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,6,'1-1',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,7,'1-1',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,8,'1-2',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,9,'1-2',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,10,'1-2',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,11,'1-2',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,12,'1-2',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,13,'1-2',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,14,'1-2',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,15,'1-2',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,16,'1-3',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,17,'1-3',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,18,'1-3',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,19,'1-3',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,20,'1-3',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,21,'1-3',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,22,'1-3',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,23,'1-3',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,24,'2-1',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,25,'2-1',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,26,'2-1',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,27,'2-1',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,28,'2-1',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,29,'2-1',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,30,'2-1',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,31,'2-1',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,32,'2-2',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,33,'2-2',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,34,'2-2',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,35,'2-2',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,36,'2-2',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,37,'2-2',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,38,'2-2',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,39,'2-2',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,40,'2-3',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,41,'2-3',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,42,'2-3',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,43,'2-3',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,44,'2-3',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,45,'2-3',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,46,'2-3',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,47,'2-3',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,48,'3-1',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,49,'3-1',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,50,'3-1',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,51,'3-1',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,52,'3-1',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,53,'3-1',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,54,'3-1',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,55,'3-1',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,56,'3-2',1,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,57,'3-2',2,1,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,58,'3-2',3,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,59,'3-2',4,1,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,60,'3-2',5,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,61,'3-2',6,2,1,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,62,'3-2',7,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(2,63,'3-2',8,2,2,4.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,0,'S1',1,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,1,'S1',2,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,2,'S1',4,1,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,3,'S1',5,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,4,'S1',6,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,5,'S1',8,2,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,6,'S2',1,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,7,'S2',2,1,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,8,'S2',4,1,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,9,'S2',5,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,10,'S2',6,2,1,2.0,3.0,1.0,0.0,0.0,3.0,'none');
INSERT INTO "phases" VALUES(3,11,'S2',8,2,2,2.0,3.0,1.0,0.0,0.0,3.0,'none');
CREATE TABLE plans (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	min_cycle INTEGER NOT NULL, 
	max_cycle INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	sequences TEXT NOT NULL, 
	ratio DOUBLE, 
	min_band DOUBLE, keep_locked BOOLEAN DEFAULT 0 NOT NULL, splits TEXT DEFAULT 'keep' NOT NULL, keep_cycles BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_plans PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_plans_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "plans" VALUES(1,0,'day',90,90,'filed','fixed',NULL,NULL,0,'keep',0);
INSERT INTO "plans" VALUES(2,0,'day',90,90,'band','fixed',NULL,NULL,0,'keep',0);
INSERT INTO "plans" VALUES(2,1,'peak',120,120,'band','fixed',NULL,NULL,0,'keep',0);
INSERT INTO "plans" VALUES(2,2,'event',100,100,'band','fixed',NULL,NULL,0,'keep',0);
INSERT INTO "plans" VALUES(3,0,'day',90,90,'delay','fixed',NULL,NULL,0,'optimise',0);
CREATE TABLE programmes (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	"plan" TEXT NOT NULL, 
	controller TEXT NOT NULL, 
	sequence JSON NOT NULL, 
	coordinated JSON NOT NULL, 
	waived JSON NOT NULL, 
	clearance DOUBLE NOT NULL, 
	half_cycle BOOLEAN NOT NULL, 
	uncoordinated BOOLEAN NOT NULL, 
	pinned BOOLEAN NOT NULL, 
	cycle DOUBLE, 
	"offset" DOUBLE, recalls JSON DEFAULT '{}' NOT NULL, min_splits JSON DEFAULT '{}' NOT NULL, locked BOOLEAN DEFAULT 0 NOT NULL, pedestrians JSON DEFAULT '{}' NOT NULL, untimed BOOLEAN DEFAULT 0 NOT NULL, extra_green JSON DEFAULT '{}' NOT NULL, simulated BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_programmes PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_programmes_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "programmes" VALUES(1,0,'day','S1','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,32.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(1,1,'day','S2','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,49.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,0,'day','1-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,9.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,1,'day','1-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,45.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,2,'day','1-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,56.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,3,'day','2-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,11.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,4,'day','2-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,42.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,5,'day','2-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,28.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,6,'day','3-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,10.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,7,'day','3-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,70.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,8,'peak','1-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,9.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,9,'peak','1-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,45.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,10,'peak','1-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,56.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,11,'peak','2-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,11.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,12,'peak','2-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,42.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,13,'peak','2-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,28.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,14,'peak','3-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,10.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,15,'peak','3-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,70.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,16,'event','1-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,9.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,17,'event','1-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,45.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,18,'event','1-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,56.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,19,'event','2-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,11.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,20,'event','2-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,42.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,21,'event','2-3','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,28.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,22,'event','3-1','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,10.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(2,23,'event','3-2','[[1, 2, 3, 4], [5, 6, 7, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,70.0,'{}','{}',0,'{}',0,'{}',0);
INSERT INTO "programmes" VALUES(3,0,'day','S1','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,32.0,'{}','{}',0,'{}',0,'{"4": 19.9, "5": 8.7, "8": 19.9}',1);
INSERT INTO "programmes" VALUES(3,1,'day','S2','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,49.0,'{}','{}',0,'{}',0,'{"1": 5.9, "4": 15.7, "5": 8.5, "8": 15.7}',1);
CREATE TABLE proposals (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	revision_id INTEGER NOT NULL, 
	"plan" TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	delay_before DOUBLE NOT NULL, 
	delay_after DOUBLE NOT NULL, 
	simulated BOOLEAN NOT NULL, 
	notes JSON NOT NULL, 
	planned TEXT NOT NULL, 
	timing TEXT NOT NULL, 
	state TEXT NOT NULL, 
	decided_at DATETIME, 
	decided_by TEXT, 
	reason TEXT NOT NULL, 
	CONSTRAINT pk_proposals PRIMARY KEY (id), 
	CONSTRAINT fk_proposals_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT fk_proposals_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "proposals" VALUES(1,1,1,'day','2027-01-18 19:01:20.000000','daemon',3.06951752086358737865e+01,1.90803303166148445768e+01,1,'["It replaces a filed timing, with any tuning by hand.", "From then on the plan is timed by `delay`, with new splits.", "Plan day takes its volumes from the simulated logs: 14:00 to 14:15, scaled to an hour, the peak of its period, as a mean over 3 days from 2027-01-11.", "The model is fitted to the measured mean greens at S1, S2.", "The volumes at S1, S2 are from simulated logs, and not from the street.", "S1 runs twice in each cycle of 90 s."]','{"name":"day","cycle":[90,90],"programmes":{"S1":{"cycle":90.0,"splits":{"1":17.0,"2":38.0,"4":35.0,"5":17.0,"6":38.0,"8":35.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"offset":32.0,"waived":[],"clearance":0.0,"half_cycle":false,"uncoordinated":false,"pinned":false,"recalls":{},"min_splits":{},"locked":false,"pedestrians":{},"untimed":false,"extra_green":{"4":19.9,"5":8.7,"8":19.9},"simulated":true},"S2":{"cycle":90.0,"splits":{"1":15.0,"2":41.0,"4":34.0,"5":17.0,"6":39.0,"8":34.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"offset":49.0,"waived":[],"clearance":0.0,"half_cycle":false,"uncoordinated":false,"pinned":false,"recalls":{},"min_splits":{},"locked":false,"pedestrians":{},"untimed":false,"extra_green":{"1":5.9,"4":15.7,"5":8.5,"8":15.7},"simulated":true}},"method":"delay","ratio":null,"sequences":"fixed","min_band":null,"volumes":{"S1":{"EBL":44.0,"EBR":42.6,"EBT":566.7,"NBL":28.0,"NBR":44.6,"NBT":60.7,"SBL":34.7,"SBR":36.1,"SBT":66.5,"WBL":12.0,"WBR":19.2,"WBT":531.5},"S2":{"EBL":45.3,"EBR":35.6,"EBT":571.1,"NBL":21.3,"NBR":40.4,"NBT":148.9,"SBL":44.0,"SBR":28.1,"SBT":123.9,"WBL":53.3,"WBR":47.3,"WBT":452.7}},"keep_locked":false,"splits":"optimise","keep_cycles":false}','{"corridor":"street","plan":"day","method":"delay","cycle":90,"band":{"outbound":19.52,"inbound":20.42},"band_start":{"outbound":27.48,"inbound":49},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":45,"offset":23,"splits":{"1":6,"2":28,"4":11,"5":8,"6":26,"8":11},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[23,24],[68,24]],"inbound":[[25,22],[70,22]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":10,"2":57,"4":23,"5":10,"6":57,"8":23},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,53]],"inbound":[[49,53]]}],"links":[{"start":"S1","end":"S2","outbound":19.52,"inbound":20.42}],"limits":{"outbound":["S1","S2"],"inbound":["S1","S2"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":0.87,"breaks":[],"prediction":null,"warnings":["The volumes at S1, S2 are from simulated logs, and not from the street.","S1 runs twice in each cycle of 90 s.","This timing is computed by `delay`, and replaces the filed one. To run the filed timing as it is written, use --method filed."],"typical":null,"sections":[]}','accepted','2027-01-18 19:01:20.000000','engineer1','agreed');
CREATE TABLE revisions (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	source TEXT NOT NULL, 
	units TEXT NOT NULL, 
	speed DOUBLE NOT NULL, 
	timezone TEXT, 
	holiday_country TEXT, 
	holiday_region TEXT, reason TEXT DEFAULT '' NOT NULL, drive_on TEXT DEFAULT 'right' NOT NULL, proposals JSON, 
	CONSTRAINT pk_revisions PRIMARY KEY (id), 
	CONSTRAINT fk_revisions_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT uq_revisions_corridor_id_number UNIQUE (corridor_id, number)
);
INSERT INTO "revisions" VALUES(1,1,1,'2027-01-11 19:00:00.000000','engineer','test','metric',15.0,'America/Denver',NULL,NULL,'','right','{"days": [6], "at": "03:00:00", "gain": 5.0}');
INSERT INTO "revisions" VALUES(2,2,1,'2027-01-11 19:00:00.000000','engineer','test','metric',14.556373607,'America/Denver',NULL,NULL,'','right',NULL);
INSERT INTO "revisions" VALUES(3,1,2,'2027-01-18 19:01:20.000000','engineer1','proposal 1 for plan day, from simulated logs','metric',15.0,'America/Denver',NULL,NULL,'agreed','right','{"days": [6], "at": "03:00:00", "gain": 5.0}');
CREATE TABLE routes (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	speed DOUBLE NOT NULL, 
	ratios JSON NOT NULL, 
	CONSTRAINT pk_routes PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_routes_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "routes" VALUES(2,0,'E1',14.556373607,'{}');
INSERT INTO "routes" VALUES(2,1,'E2',13.51656363,'{}');
INSERT INTO "routes" VALUES(2,2,'N1',16.540564426,'{}');
INSERT INTO "routes" VALUES(2,3,'N2',15.779021021,'{}');
CREATE TABLE schedule_entries (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	days JSON NOT NULL, 
	at TIME NOT NULL, 
	"plan" TEXT NOT NULL, 
	CONSTRAINT pk_schedule_entries PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_schedule_entries_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "schedule_entries" VALUES(1,0,'[0, 1, 2, 3, 4, 5, 6]','06:00:00.000000','day');
INSERT INTO "schedule_entries" VALUES(2,0,'[0, 1, 2, 3, 4, 5, 6]','06:30:00.000000','day');
INSERT INTO "schedule_entries" VALUES(2,1,'[0, 1, 2, 3, 4, 5, 6]','16:00:00.000000','peak');
INSERT INTO "schedule_entries" VALUES(2,2,'[0, 1, 2, 3, 4, 5, 6]','22:00:00.000000','free');
INSERT INTO "schedule_entries" VALUES(3,0,'[0, 1, 2, 3, 4, 5, 6]','06:00:00.000000','day');
CREATE TABLE schedule_exceptions (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"plan" TEXT NOT NULL, 
	start TIME NOT NULL, 
	"end" TIME NOT NULL, 
	dates JSON NOT NULL, 
	days JSON NOT NULL, 
	weeks JSON NOT NULL, 
	months JSON NOT NULL, 
	month_days JSON NOT NULL, 
	first DATE, 
	last DATE, runs_as INTEGER, 
	CONSTRAINT pk_schedule_exceptions PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_schedule_exceptions_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
CREATE TABLE sign_in_attempts (
	id INTEGER NOT NULL, 
	name_digest TEXT NOT NULL, 
	address TEXT NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_in_attempts PRIMARY KEY (id)
);
CREATE TABLE signals (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	controller TEXT NOT NULL, 
	queue_clearance DOUBLE NOT NULL, 
	inbound_queue_clearance DOUBLE NOT NULL, 
	flashing_yellow_arrow BOOLEAN NOT NULL, 
	distance DOUBLE, 
	speed DOUBLE, 
	inbound_distance DOUBLE, 
	inbound_speed DOUBLE, route TEXT, x DOUBLE, y DOUBLE, 
	CONSTRAINT pk_signals PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_signals_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "signals" VALUES(1,0,'S1','S1','S1',0.0,0.0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(1,1,'S2','S2','S2',0.0,0.0,0,361.76216852,16.811400412,343.750249137,15.22693597,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(2,0,'1-1','E1 & N1','1-1',0.0,0.0,0,NULL,NULL,NULL,NULL,'E1',0.0,0.0);
INSERT INTO "signals" VALUES(2,1,'1-2','E1 & N2','1-2',0.0,0.0,0,540.88030358,14.556373607,540.88030358,14.279610764,'E1',540.88030358,0.0);
INSERT INTO "signals" VALUES(2,2,'1-3','E1 & N3','1-3',0.0,0.0,0,508.022673117,14.556373607,508.022673117,15.382589265,'E1',1048.902976697,0.0);
INSERT INTO "signals" VALUES(2,3,'2-1','E2 & N1','2-1',0.0,0.0,0,NULL,NULL,NULL,NULL,'E2',0.0,379.817200716);
INSERT INTO "signals" VALUES(2,4,'2-2','E2 & N2','2-2',0.0,0.0,0,540.88030358,13.51656363,540.88030358,13.453297879,'E2',540.88030358,379.817200716);
INSERT INTO "signals" VALUES(2,5,'2-3','E2 & N3','2-3',0.0,0.0,0,508.022673117,13.51656363,508.022673117,13.741971359,'E2',1048.902976697,379.817200716);
INSERT INTO "signals" VALUES(2,6,'1-1','E1 & N1','1-1',0.0,0.0,0,NULL,NULL,NULL,NULL,'N1',0.0,0.0);
INSERT INTO "signals" VALUES(2,7,'2-1','E2 & N1','2-1',0.0,0.0,0,379.817200716,16.540564426,379.817200716,16.556069074,'N1',0.0,379.817200716);
INSERT INTO "signals" VALUES(2,8,'3-1','E3 & N1','3-1',0.0,0.0,0,318.388365111,16.540564426,318.388365111,15.818859388,'N1',0.0,698.205565827);
INSERT INTO "signals" VALUES(2,9,'1-2','E1 & N2','1-2',0.0,0.0,0,NULL,NULL,NULL,NULL,'N2',540.88030358,0.0);
INSERT INTO "signals" VALUES(2,10,'2-2','E2 & N2','2-2',0.0,0.0,0,379.817200716,15.779021021,379.817200716,16.152570398,'N2',540.88030358,379.817200716);
INSERT INTO "signals" VALUES(2,11,'3-2','E3 & N2','3-2',0.0,0.0,0,318.388365111,15.779021021,318.388365111,14.991667884,'N2',540.88030358,698.205565827);
INSERT INTO "signals" VALUES(3,0,'S1','S1','S1',0.0,0.0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(3,1,'S2','S2','S2',0.0,0.0,0,361.76216852,16.811400412,343.750249137,15.22693597,NULL,NULL,NULL);
CREATE TABLE splits (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	"plan" TEXT NOT NULL, 
	controller TEXT NOT NULL, 
	phase INTEGER NOT NULL, 
	split DOUBLE NOT NULL, 
	CONSTRAINT pk_splits PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_splits_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "splits" VALUES(1,0,'day','S1',1,17.0);
INSERT INTO "splits" VALUES(1,1,'day','S1',2,38.0);
INSERT INTO "splits" VALUES(1,2,'day','S1',4,35.0);
INSERT INTO "splits" VALUES(1,3,'day','S1',5,17.0);
INSERT INTO "splits" VALUES(1,4,'day','S1',6,38.0);
INSERT INTO "splits" VALUES(1,5,'day','S1',8,35.0);
INSERT INTO "splits" VALUES(1,6,'day','S2',1,15.0);
INSERT INTO "splits" VALUES(1,7,'day','S2',2,41.0);
INSERT INTO "splits" VALUES(1,8,'day','S2',4,34.0);
INSERT INTO "splits" VALUES(1,9,'day','S2',5,17.0);
INSERT INTO "splits" VALUES(1,10,'day','S2',6,39.0);
INSERT INTO "splits" VALUES(1,11,'day','S2',8,34.0);
INSERT INTO "splits" VALUES(2,0,'day','1-1',1,13.0);
INSERT INTO "splits" VALUES(2,1,'day','1-1',2,38.0);
INSERT INTO "splits" VALUES(2,2,'day','1-1',3,11.0);
INSERT INTO "splits" VALUES(2,3,'day','1-1',4,28.0);
INSERT INTO "splits" VALUES(2,4,'day','1-1',5,10.0);
INSERT INTO "splits" VALUES(2,5,'day','1-1',6,41.0);
INSERT INTO "splits" VALUES(2,6,'day','1-1',7,9.0);
INSERT INTO "splits" VALUES(2,7,'day','1-1',8,30.0);
INSERT INTO "splits" VALUES(2,8,'day','1-2',1,11.0);
INSERT INTO "splits" VALUES(2,9,'day','1-2',2,40.0);
INSERT INTO "splits" VALUES(2,10,'day','1-2',3,13.0);
INSERT INTO "splits" VALUES(2,11,'day','1-2',4,26.0);
INSERT INTO "splits" VALUES(2,12,'day','1-2',5,12.0);
INSERT INTO "splits" VALUES(2,13,'day','1-2',6,39.0);
INSERT INTO "splits" VALUES(2,14,'day','1-2',7,9.0);
INSERT INTO "splits" VALUES(2,15,'day','1-2',8,30.0);
INSERT INTO "splits" VALUES(2,16,'day','1-3',1,13.0);
INSERT INTO "splits" VALUES(2,17,'day','1-3',2,34.0);
INSERT INTO "splits" VALUES(2,18,'day','1-3',3,13.0);
INSERT INTO "splits" VALUES(2,19,'day','1-3',4,30.0);
INSERT INTO "splits" VALUES(2,20,'day','1-3',5,10.0);
INSERT INTO "splits" VALUES(2,21,'day','1-3',6,37.0);
INSERT INTO "splits" VALUES(2,22,'day','1-3',7,12.0);
INSERT INTO "splits" VALUES(2,23,'day','1-3',8,31.0);
INSERT INTO "splits" VALUES(2,24,'day','2-1',1,11.0);
INSERT INTO "splits" VALUES(2,25,'day','2-1',2,40.0);
INSERT INTO "splits" VALUES(2,26,'day','2-1',3,13.0);
INSERT INTO "splits" VALUES(2,27,'day','2-1',4,26.0);
INSERT INTO "splits" VALUES(2,28,'day','2-1',5,9.0);
INSERT INTO "splits" VALUES(2,29,'day','2-1',6,42.0);
INSERT INTO "splits" VALUES(2,30,'day','2-1',7,9.0);
INSERT INTO "splits" VALUES(2,31,'day','2-1',8,30.0);
INSERT INTO "splits" VALUES(2,32,'day','2-2',1,12.0);
INSERT INTO "splits" VALUES(2,33,'day','2-2',2,38.0);
INSERT INTO "splits" VALUES(2,34,'day','2-2',3,13.0);
INSERT INTO "splits" VALUES(2,35,'day','2-2',4,27.0);
INSERT INTO "splits" VALUES(2,36,'day','2-2',5,9.0);
INSERT INTO "splits" VALUES(2,37,'day','2-2',6,41.0);
INSERT INTO "splits" VALUES(2,38,'day','2-2',7,12.0);
INSERT INTO "splits" VALUES(2,39,'day','2-2',8,28.0);
INSERT INTO "splits" VALUES(2,40,'day','2-3',1,11.0);
INSERT INTO "splits" VALUES(2,41,'day','2-3',2,34.0);
INSERT INTO "splits" VALUES(2,42,'day','2-3',3,10.0);
INSERT INTO "splits" VALUES(2,43,'day','2-3',4,35.0);
INSERT INTO "splits" VALUES(2,44,'day','2-3',5,9.0);
INSERT INTO "splits" VALUES(2,45,'day','2-3',6,36.0);
INSERT INTO "splits" VALUES(2,46,'day','2-3',7,13.0);
INSERT INTO "splits" VALUES(2,47,'day','2-3',8,32.0);
INSERT INTO "splits" VALUES(2,48,'day','3-1',1,10.0);
INSERT INTO "splits" VALUES(2,49,'day','3-1',2,35.0);
INSERT INTO "splits" VALUES(2,50,'day','3-1',3,12.0);
INSERT INTO "splits" VALUES(2,51,'day','3-1',4,33.0);
INSERT INTO "splits" VALUES(2,52,'day','3-1',5,13.0);
INSERT INTO "splits" VALUES(2,53,'day','3-1',6,32.0);
INSERT INTO "splits" VALUES(2,54,'day','3-1',7,9.0);
INSERT INTO "splits" VALUES(2,55,'day','3-1',8,36.0);
INSERT INTO "splits" VALUES(2,56,'day','3-2',1,13.0);
INSERT INTO "splits" VALUES(2,57,'day','3-2',2,39.0);
INSERT INTO "splits" VALUES(2,58,'day','3-2',3,9.0);
INSERT INTO "splits" VALUES(2,59,'day','3-2',4,29.0);
INSERT INTO "splits" VALUES(2,60,'day','3-2',5,12.0);
INSERT INTO "splits" VALUES(2,61,'day','3-2',6,40.0);
INSERT INTO "splits" VALUES(2,62,'day','3-2',7,11.0);
INSERT INTO "splits" VALUES(2,63,'day','3-2',8,27.0);
INSERT INTO "splits" VALUES(2,64,'peak','1-1',1,13.0);
INSERT INTO "splits" VALUES(2,65,'peak','1-1',2,38.0);
INSERT INTO "splits" VALUES(2,66,'peak','1-1',3,11.0);
INSERT INTO "splits" VALUES(2,67,'peak','1-1',4,28.0);
INSERT INTO "splits" VALUES(2,68,'peak','1-1',5,10.0);
INSERT INTO "splits" VALUES(2,69,'peak','1-1',6,41.0);
INSERT INTO "splits" VALUES(2,70,'peak','1-1',7,9.0);
INSERT INTO "splits" VALUES(2,71,'peak','1-1',8,30.0);
INSERT INTO "splits" VALUES(2,72,'peak','1-2',1,11.0);
INSERT INTO "splits" VALUES(2,73,'peak','1-2',2,40.0);
INSERT INTO "splits" VALUES(2,74,'peak','1-2',3,13.0);
INSERT INTO "splits" VALUES(2,75,'peak','1-2',4,26.0);
INSERT INTO "splits" VALUES(2,76,'peak','1-2',5,12.0);
INSERT INTO "splits" VALUES(2,77,'peak','1-2',6,39.0);
INSERT INTO "splits" VALUES(2,78,'peak','1-2',7,9.0);
INSERT INTO "splits" VALUES(2,79,'peak','1-2',8,30.0);
INSERT INTO "splits" VALUES(2,80,'peak','1-3',1,13.0);
INSERT INTO "splits" VALUES(2,81,'peak','1-3',2,34.0);
INSERT INTO "splits" VALUES(2,82,'peak','1-3',3,13.0);
INSERT INTO "splits" VALUES(2,83,'peak','1-3',4,30.0);
INSERT INTO "splits" VALUES(2,84,'peak','1-3',5,10.0);
INSERT INTO "splits" VALUES(2,85,'peak','1-3',6,37.0);
INSERT INTO "splits" VALUES(2,86,'peak','1-3',7,12.0);
INSERT INTO "splits" VALUES(2,87,'peak','1-3',8,31.0);
INSERT INTO "splits" VALUES(2,88,'peak','2-1',1,11.0);
INSERT INTO "splits" VALUES(2,89,'peak','2-1',2,40.0);
INSERT INTO "splits" VALUES(2,90,'peak','2-1',3,13.0);
INSERT INTO "splits" VALUES(2,91,'peak','2-1',4,26.0);
INSERT INTO "splits" VALUES(2,92,'peak','2-1',5,9.0);
INSERT INTO "splits" VALUES(2,93,'peak','2-1',6,42.0);
INSERT INTO "splits" VALUES(2,94,'peak','2-1',7,9.0);
INSERT INTO "splits" VALUES(2,95,'peak','2-1',8,30.0);
INSERT INTO "splits" VALUES(2,96,'peak','2-2',1,12.0);
INSERT INTO "splits" VALUES(2,97,'peak','2-2',2,38.0);
INSERT INTO "splits" VALUES(2,98,'peak','2-2',3,13.0);
INSERT INTO "splits" VALUES(2,99,'peak','2-2',4,27.0);
INSERT INTO "splits" VALUES(2,100,'peak','2-2',5,9.0);
INSERT INTO "splits" VALUES(2,101,'peak','2-2',6,41.0);
INSERT INTO "splits" VALUES(2,102,'peak','2-2',7,12.0);
INSERT INTO "splits" VALUES(2,103,'peak','2-2',8,28.0);
INSERT INTO "splits" VALUES(2,104,'peak','2-3',1,11.0);
INSERT INTO "splits" VALUES(2,105,'peak','2-3',2,34.0);
INSERT INTO "splits" VALUES(2,106,'peak','2-3',3,10.0);
INSERT INTO "splits" VALUES(2,107,'peak','2-3',4,35.0);
INSERT INTO "splits" VALUES(2,108,'peak','2-3',5,9.0);
INSERT INTO "splits" VALUES(2,109,'peak','2-3',6,36.0);
INSERT INTO "splits" VALUES(2,110,'peak','2-3',7,13.0);
INSERT INTO "splits" VALUES(2,111,'peak','2-3',8,32.0);
INSERT INTO "splits" VALUES(2,112,'peak','3-1',1,10.0);
INSERT INTO "splits" VALUES(2,113,'peak','3-1',2,35.0);
INSERT INTO "splits" VALUES(2,114,'peak','3-1',3,12.0);
INSERT INTO "splits" VALUES(2,115,'peak','3-1',4,33.0);
INSERT INTO "splits" VALUES(2,116,'peak','3-1',5,13.0);
INSERT INTO "splits" VALUES(2,117,'peak','3-1',6,32.0);
INSERT INTO "splits" VALUES(2,118,'peak','3-1',7,9.0);
INSERT INTO "splits" VALUES(2,119,'peak','3-1',8,36.0);
INSERT INTO "splits" VALUES(2,120,'peak','3-2',1,13.0);
INSERT INTO "splits" VALUES(2,121,'peak','3-2',2,39.0);
INSERT INTO "splits" VALUES(2,122,'peak','3-2',3,9.0);
INSERT INTO "splits" VALUES(2,123,'peak','3-2',4,29.0);
INSERT INTO "splits" VALUES(2,124,'peak','3-2',5,12.0);
INSERT INTO "splits" VALUES(2,125,'peak','3-2',6,40.0);
INSERT INTO "splits" VALUES(2,126,'peak','3-2',7,11.0);
INSERT INTO "splits" VALUES(2,127,'peak','3-2',8,27.0);
INSERT INTO "splits" VALUES(2,128,'event','1-1',1,13.0);
INSERT INTO "splits" VALUES(2,129,'event','1-1',2,38.0);
INSERT INTO "splits" VALUES(2,130,'event','1-1',3,11.0);
INSERT INTO "splits" VALUES(2,131,'event','1-1',4,28.0);
INSERT INTO "splits" VALUES(2,132,'event','1-1',5,10.0);
INSERT INTO "splits" VALUES(2,133,'event','1-1',6,41.0);
INSERT INTO "splits" VALUES(2,134,'event','1-1',7,9.0);
INSERT INTO "splits" VALUES(2,135,'event','1-1',8,30.0);
INSERT INTO "splits" VALUES(2,136,'event','1-2',1,11.0);
INSERT INTO "splits" VALUES(2,137,'event','1-2',2,40.0);
INSERT INTO "splits" VALUES(2,138,'event','1-2',3,13.0);
INSERT INTO "splits" VALUES(2,139,'event','1-2',4,26.0);
INSERT INTO "splits" VALUES(2,140,'event','1-2',5,12.0);
INSERT INTO "splits" VALUES(2,141,'event','1-2',6,39.0);
INSERT INTO "splits" VALUES(2,142,'event','1-2',7,9.0);
INSERT INTO "splits" VALUES(2,143,'event','1-2',8,30.0);
INSERT INTO "splits" VALUES(2,144,'event','1-3',1,13.0);
INSERT INTO "splits" VALUES(2,145,'event','1-3',2,34.0);
INSERT INTO "splits" VALUES(2,146,'event','1-3',3,13.0);
INSERT INTO "splits" VALUES(2,147,'event','1-3',4,30.0);
INSERT INTO "splits" VALUES(2,148,'event','1-3',5,10.0);
INSERT INTO "splits" VALUES(2,149,'event','1-3',6,37.0);
INSERT INTO "splits" VALUES(2,150,'event','1-3',7,12.0);
INSERT INTO "splits" VALUES(2,151,'event','1-3',8,31.0);
INSERT INTO "splits" VALUES(2,152,'event','2-1',1,11.0);
INSERT INTO "splits" VALUES(2,153,'event','2-1',2,40.0);
INSERT INTO "splits" VALUES(2,154,'event','2-1',3,13.0);
INSERT INTO "splits" VALUES(2,155,'event','2-1',4,26.0);
INSERT INTO "splits" VALUES(2,156,'event','2-1',5,9.0);
INSERT INTO "splits" VALUES(2,157,'event','2-1',6,42.0);
INSERT INTO "splits" VALUES(2,158,'event','2-1',7,9.0);
INSERT INTO "splits" VALUES(2,159,'event','2-1',8,30.0);
INSERT INTO "splits" VALUES(2,160,'event','2-2',1,12.0);
INSERT INTO "splits" VALUES(2,161,'event','2-2',2,38.0);
INSERT INTO "splits" VALUES(2,162,'event','2-2',3,13.0);
INSERT INTO "splits" VALUES(2,163,'event','2-2',4,27.0);
INSERT INTO "splits" VALUES(2,164,'event','2-2',5,9.0);
INSERT INTO "splits" VALUES(2,165,'event','2-2',6,41.0);
INSERT INTO "splits" VALUES(2,166,'event','2-2',7,12.0);
INSERT INTO "splits" VALUES(2,167,'event','2-2',8,28.0);
INSERT INTO "splits" VALUES(2,168,'event','2-3',1,11.0);
INSERT INTO "splits" VALUES(2,169,'event','2-3',2,34.0);
INSERT INTO "splits" VALUES(2,170,'event','2-3',3,10.0);
INSERT INTO "splits" VALUES(2,171,'event','2-3',4,35.0);
INSERT INTO "splits" VALUES(2,172,'event','2-3',5,9.0);
INSERT INTO "splits" VALUES(2,173,'event','2-3',6,36.0);
INSERT INTO "splits" VALUES(2,174,'event','2-3',7,13.0);
INSERT INTO "splits" VALUES(2,175,'event','2-3',8,32.0);
INSERT INTO "splits" VALUES(2,176,'event','3-1',1,10.0);
INSERT INTO "splits" VALUES(2,177,'event','3-1',2,35.0);
INSERT INTO "splits" VALUES(2,178,'event','3-1',3,12.0);
INSERT INTO "splits" VALUES(2,179,'event','3-1',4,33.0);
INSERT INTO "splits" VALUES(2,180,'event','3-1',5,13.0);
INSERT INTO "splits" VALUES(2,181,'event','3-1',6,32.0);
INSERT INTO "splits" VALUES(2,182,'event','3-1',7,9.0);
INSERT INTO "splits" VALUES(2,183,'event','3-1',8,36.0);
INSERT INTO "splits" VALUES(2,184,'event','3-2',1,13.0);
INSERT INTO "splits" VALUES(2,185,'event','3-2',2,39.0);
INSERT INTO "splits" VALUES(2,186,'event','3-2',3,9.0);
INSERT INTO "splits" VALUES(2,187,'event','3-2',4,29.0);
INSERT INTO "splits" VALUES(2,188,'event','3-2',5,12.0);
INSERT INTO "splits" VALUES(2,189,'event','3-2',6,40.0);
INSERT INTO "splits" VALUES(2,190,'event','3-2',7,11.0);
INSERT INTO "splits" VALUES(2,191,'event','3-2',8,27.0);
INSERT INTO "splits" VALUES(3,0,'day','S1',1,17.0);
INSERT INTO "splits" VALUES(3,1,'day','S1',2,38.0);
INSERT INTO "splits" VALUES(3,2,'day','S1',4,35.0);
INSERT INTO "splits" VALUES(3,3,'day','S1',5,17.0);
INSERT INTO "splits" VALUES(3,4,'day','S1',6,38.0);
INSERT INTO "splits" VALUES(3,5,'day','S1',8,35.0);
INSERT INTO "splits" VALUES(3,6,'day','S2',1,15.0);
INSERT INTO "splits" VALUES(3,7,'day','S2',2,41.0);
INSERT INTO "splits" VALUES(3,8,'day','S2',4,34.0);
INSERT INTO "splits" VALUES(3,9,'day','S2',5,17.0);
INSERT INTO "splits" VALUES(3,10,'day','S2',6,39.0);
INSERT INTO "splits" VALUES(3,11,'day','S2',8,34.0);
CREATE TABLE timings (
	revision_id INTEGER NOT NULL, 
	"plan" TEXT NOT NULL, 
	timing TEXT NOT NULL, 
	CONSTRAINT pk_timings PRIMARY KEY (revision_id, "plan"), 
	CONSTRAINT fk_timings_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "timings" VALUES(1,'day','{"corridor":"street","plan":"day","method":"filed","cycle":90,"band":{"outbound":32.48,"inbound":0},"band_start":{"outbound":32,"inbound":0},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":90,"offset":32,"splits":{"1":17,"2":38,"4":35,"5":17,"6":38,"8":35},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[32,34]],"inbound":[[32,34]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":15,"2":41,"4":34,"5":17,"6":39,"8":34},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,37]],"inbound":[[51,35]]}],"links":[{"start":"S1","end":"S2","outbound":32.48,"inbound":0}],"limits":{"outbound":["S1","S2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[]}');
INSERT INTO "timings" VALUES(2,'day','{"network":"town","plan":"day","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-2","name":"E1 & N2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"1-3","name":"E1 & N3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-1","name":"E2 & N1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-2","name":"E2 & N2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"2-3","name":"E2 & N3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-1","name":"E3 & N1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"},{"id":"3-2","name":"E3 & N2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"day"}],"corridors":[{"corridor":"E1","plan":"day","method":"band","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[12,34]],"inbound":[[9,37]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[54,36]],"inbound":[[55,35]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":90,"offset":10,"splits":{"1":13,"2":34,"3":13,"4":30,"5":10,"6":37,"7":12,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,30]],"inbound":[[10,33]]}],"links":[{"start":"1-1","end":"1-2","outbound":29.16,"inbound":28.88},{"start":"1-2","end":"1-3","outbound":21.9,"inbound":21.03}],"limits":{"outbound":["1-1","1-3"],"inbound":["1-1","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":90,"band":{"outbound":15.06,"inbound":14.9},"band_start":{"outbound":30.94,"inbound":28.1},"alone":{"outbound":15.06,"inbound":14.9},"signals":[]}]},{"corridor":"E2","plan":"day","method":"band","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[33,36]],"inbound":[[31,38]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[79,34]],"inbound":[[76,37]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":90,"offset":34,"splits":{"1":11,"2":34,"3":10,"4":35,"5":9,"6":36,"7":13,"8":32},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[36,30]],"inbound":[[34,32]]}],"links":[{"start":"2-1","end":"2-2","outbound":30.02,"inbound":32.2},{"start":"2-2","end":"2-3","outbound":24.59,"inbound":26.97}],"limits":{"outbound":["2-1","2-3"],"inbound":["2-1","2-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":90,"band":{"outbound":20.6,"inbound":22.17},"band_start":{"outbound":48.4,"inbound":43.83},"alone":{"outbound":20.6,"inbound":22.17},"signals":[]}]},{"corridor":"N1","plan":"day","method":"band","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":90,"offset":9,"splits":{"1":13,"2":38,"3":11,"4":28,"5":10,"6":41,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[59,26]],"inbound":[[61,24]]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":90,"offset":31,"splits":{"1":11,"2":40,"3":13,"4":26,"5":9,"6":42,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[82,26]],"inbound":[[86,22]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":90,"offset":52,"splits":{"1":10,"2":35,"3":12,"4":33,"5":13,"6":32,"7":9,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[6,32]],"inbound":[[9,29]]}],"links":[{"start":"1-1","end":"2-1","outbound":25.96,"inbound":0},{"start":"2-1","end":"3-1","outbound":26,"inbound":0}],"limits":{"outbound":["1-1","2-1"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"3-1","cycle":90,"band":{"outbound":25.96,"inbound":0},"band_start":{"outbound":59.04,"inbound":0},"alone":{"outbound":25.96,"inbound":0},"signals":[]}]},{"corridor":"N2","plan":"day","method":"band","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":90,"offset":54,"splits":{"1":11,"2":40,"3":13,"4":26,"5":12,"6":39,"7":9,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[13,26]],"inbound":[[17,22]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":90,"offset":76,"splits":{"1":12,"2":38,"3":13,"4":27,"5":9,"6":41,"7":12,"8":28},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[39,24]],"inbound":[[40,23]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":90,"offset":9,"splits":{"1":13,"2":39,"3":9,"4":29,"5":12,"6":40,"7":11,"8":27},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,23]],"inbound":[[58,25]]}],"links":[{"start":"1-2","end":"2-2","outbound":24,"inbound":0},{"start":"2-2","end":"3-2","outbound":23,"inbound":0}],"limits":{"outbound":["3-2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-2","end":"3-2","cycle":90,"band":{"outbound":23,"inbound":0},"band_start":{"outbound":15.75,"inbound":0},"alone":{"outbound":23,"inbound":0},"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":["This timing is computed by `band`, and replaces the filed one. To run the filed timing as it is written, use --method filed."]}');
INSERT INTO "timings" VALUES(2,'event','{"network":"town","plan":"event","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"1-2","name":"E1 & N2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"1-3","name":"E1 & N3","cycle":100,"offset":1,"splits":{"1":14,"2":38,"3":15,"4":33,"5":11,"6":41,"7":13,"8":35},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"2-1","name":"E2 & N1","cycle":100,"offset":22,"splits":{"1":12,"2":45,"3":14,"4":29,"5":10,"6":47,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"2-2","name":"E2 & N2","cycle":100,"offset":72,"splits":{"1":13,"2":43,"3":14,"4":30,"5":10,"6":46,"7":13,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"2-3","name":"E2 & N3","cycle":100,"offset":25,"splits":{"1":12,"2":38,"3":11,"4":39,"5":10,"6":40,"7":14,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"3-1","name":"E3 & N1","cycle":100,"offset":43,"splits":{"1":11,"2":39,"3":13,"4":37,"5":14,"6":36,"7":10,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"},{"id":"3-2","name":"E3 & N2","cycle":100,"offset":95,"splits":{"1":15,"2":43,"3":10,"4":32,"5":13,"6":45,"7":12,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"event"}],"corridors":[{"corridor":"E1","plan":"event","method":"band","cycle":100,"band":{"outbound":10.06,"inbound":8.9},"band_start":{"outbound":31.94,"inbound":29.1},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[4,38]],"inbound":[[0,42]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[50,41]],"inbound":[[51,40]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":100,"offset":1,"splits":{"1":14,"2":38,"3":15,"4":33,"5":11,"6":41,"7":13,"8":35},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[4,34]],"inbound":[[1,37]]}],"links":[{"start":"1-1","end":"1-2","outbound":29.16,"inbound":28.88},{"start":"1-2","end":"1-3","outbound":21.9,"inbound":20.03}],"limits":{"outbound":["1-1","1-3"],"inbound":["1-1","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":100,"band":{"outbound":10.06,"inbound":8.9},"band_start":{"outbound":31.94,"inbound":29.1},"alone":{"outbound":10.06,"inbound":8.9},"signals":[]}]},{"corridor":"E2","plan":"event","method":"band","cycle":100,"band":{"outbound":15.6,"inbound":16.17},"band_start":{"outbound":49.4,"inbound":44.83},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":100,"offset":22,"splits":{"1":12,"2":45,"3":14,"4":29,"5":10,"6":47,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[24,41]],"inbound":[[22,43]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":100,"offset":72,"splits":{"1":13,"2":43,"3":14,"4":30,"5":10,"6":46,"7":13,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[75,39]],"inbound":[[72,42]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":100,"offset":25,"splits":{"1":12,"2":38,"3":11,"4":39,"5":10,"6":40,"7":14,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[27,34]],"inbound":[[25,36]]}],"links":[{"start":"2-1","end":"2-2","outbound":30.02,"inbound":32.2},{"start":"2-2","end":"2-3","outbound":24.59,"inbound":25.97}],"limits":{"outbound":["2-1","2-3"],"inbound":["2-1","2-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":100,"band":{"outbound":15.6,"inbound":16.17},"band_start":{"outbound":49.4,"inbound":44.83},"alone":{"outbound":15.6,"inbound":16.17},"signals":[]}]},{"corridor":"N1","plan":"event","method":"band","cycle":100,"band":{"outbound":28.96,"inbound":0},"band_start":{"outbound":56.04,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":100,"offset":0,"splits":{"1":15,"2":42,"3":12,"4":31,"5":11,"6":46,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[56,29]],"inbound":[[58,27]]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":100,"offset":22,"splits":{"1":12,"2":45,"3":14,"4":29,"5":10,"6":47,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[79,29]],"inbound":[[83,25]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":100,"offset":43,"splits":{"1":11,"2":39,"3":13,"4":37,"5":14,"6":36,"7":10,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[92,36]],"inbound":[[95,33]]}],"links":[{"start":"1-1","end":"2-1","outbound":28.96,"inbound":0},{"start":"2-1","end":"3-1","outbound":29,"inbound":0}],"limits":{"outbound":["1-1","2-1"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"3-1","cycle":100,"band":{"outbound":28.96,"inbound":0},"band_start":{"outbound":56.04,"inbound":0},"alone":{"outbound":28.96,"inbound":0},"signals":[]}]},{"corridor":"N2","plan":"event","method":"band","cycle":100,"band":{"outbound":26,"inbound":0},"band_start":{"outbound":7.75,"inbound":0},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":100,"offset":50,"splits":{"1":12,"2":45,"3":14,"4":29,"5":13,"6":44,"7":10,"8":33},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[5,29]],"inbound":[[9,25]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":100,"offset":72,"splits":{"1":13,"2":43,"3":14,"4":30,"5":10,"6":46,"7":13,"8":31},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[31,27]],"inbound":[[32,26]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":100,"offset":95,"splits":{"1":15,"2":43,"3":10,"4":32,"5":13,"6":45,"7":12,"8":30},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[52,26]],"inbound":[[50,28]]}],"links":[{"start":"1-2","end":"2-2","outbound":27,"inbound":0},{"start":"2-2","end":"3-2","outbound":26,"inbound":0}],"limits":{"outbound":["3-2"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-2","end":"3-2","cycle":100,"band":{"outbound":26,"inbound":0},"band_start":{"outbound":7.75,"inbound":0},"alone":{"outbound":26,"inbound":0},"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":["This timing is computed by `band`, and replaces the filed one. To run the filed timing as it is written, use --method filed."]}');
INSERT INTO "timings" VALUES(2,'peak','{"network":"town","plan":"peak","method":"band","controllers":[{"id":"1-1","name":"E1 & N1","cycle":120,"offset":91,"splits":{"1":17,"2":51,"3":15,"4":37,"5":13,"6":55,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"1-2","name":"E1 & N2","cycle":120,"offset":32,"splits":{"1":15,"2":53,"3":17,"4":35,"5":16,"6":52,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"1-3","name":"E1 & N3","cycle":120,"offset":35,"splits":{"1":17,"2":46,"3":17,"4":40,"5":13,"6":50,"7":16,"8":41},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"2-1","name":"E2 & N1","cycle":120,"offset":113,"splits":{"1":15,"2":53,"3":17,"4":35,"5":12,"6":56,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"2-2","name":"E2 & N2","cycle":120,"offset":115,"splits":{"1":16,"2":51,"3":17,"4":36,"5":12,"6":55,"7":16,"8":37},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"2-3","name":"E2 & N3","cycle":120,"offset":57,"splits":{"1":15,"2":45,"3":13,"4":47,"5":12,"6":48,"7":17,"8":43},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"3-1","name":"E3 & N1","cycle":120,"offset":14,"splits":{"1":13,"2":47,"3":16,"4":44,"5":17,"6":43,"7":12,"8":48},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"},{"id":"3-2","name":"E3 & N2","cycle":120,"offset":112,"splits":{"1":17,"2":52,"3":12,"4":39,"5":16,"6":53,"7":15,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"plan":"peak"}],"corridors":[{"corridor":"E1","plan":"peak","method":"band","cycle":120,"band":{"outbound":14.1,"inbound":12.97},"band_start":{"outbound":114.84,"inbound":35},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":120,"offset":91,"splits":{"1":17,"2":51,"3":15,"4":37,"5":13,"6":55,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[95,47]],"inbound":[[91,51]]},{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":120,"offset":32,"splits":{"1":15,"2":53,"3":17,"4":35,"5":16,"6":52,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[32,49]],"inbound":[[33,48]]},{"id":"1-3","name":"E1 & N3","controller":"1-3","cycle":120,"offset":35,"splits":{"1":17,"2":46,"3":17,"4":40,"5":13,"6":50,"7":16,"8":41},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[39,42]],"inbound":[[35,46]]}],"links":[{"start":"1-1","end":"1-2","outbound":27.16,"inbound":27.88},{"start":"1-2","end":"1-3","outbound":14.1,"inbound":12.97}],"limits":{"outbound":["1-2","1-3"],"inbound":["1-2","1-3"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"1-3","cycle":120,"band":{"outbound":14.1,"inbound":12.97},"band_start":{"outbound":114.84,"inbound":35},"alone":{"outbound":14.1,"inbound":12.97},"signals":[]}]},{"corridor":"E2","plan":"peak","method":"band","cycle":120,"band":{"outbound":9.98,"inbound":9.8},"band_start":{"outbound":116,"inbound":78.03},"signals":[{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":120,"offset":113,"splits":{"1":15,"2":53,"3":17,"4":35,"5":12,"6":56,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[116,49]],"inbound":[[113,52]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":120,"offset":115,"splits":{"1":16,"2":51,"3":17,"4":36,"5":12,"6":55,"7":16,"8":37},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[119,47]],"inbound":[[115,51]]},{"id":"2-3","name":"E2 & N3","controller":"2-3","cycle":120,"offset":57,"splits":{"1":15,"2":45,"3":13,"4":47,"5":12,"6":48,"7":17,"8":43},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,41]],"inbound":[[57,44]]}],"links":[{"start":"2-1","end":"2-2","outbound":9.98,"inbound":9.8},{"start":"2-2","end":"2-3","outbound":23.59,"inbound":22.97}],"limits":{"outbound":["2-1","2-2"],"inbound":["2-1","2-2"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"2-1","end":"2-3","cycle":120,"band":{"outbound":9.98,"inbound":9.8},"band_start":{"outbound":116,"inbound":78.03},"alone":{"outbound":9.98,"inbound":9.8},"signals":[]}]},{"corridor":"N1","plan":"peak","method":"band","cycle":120,"band":{"outbound":35.96,"inbound":0},"band_start":{"outbound":38.04,"inbound":0},"signals":[{"id":"1-1","name":"E1 & N1","controller":"1-1","cycle":120,"offset":91,"splits":{"1":17,"2":51,"3":15,"4":37,"5":13,"6":55,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[38,36]],"inbound":[[41,33]]},{"id":"2-1","name":"E2 & N1","controller":"2-1","cycle":120,"offset":113,"splits":{"1":15,"2":53,"3":17,"4":35,"5":12,"6":56,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[61,36]],"inbound":[[66,31]]},{"id":"3-1","name":"E3 & N1","controller":"3-1","cycle":120,"offset":14,"splits":{"1":13,"2":47,"3":16,"4":44,"5":17,"6":43,"7":12,"8":48},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[73,44]],"inbound":[[77,40]]}],"links":[{"start":"1-1","end":"2-1","outbound":35.96,"inbound":0},{"start":"2-1","end":"3-1","outbound":36,"inbound":0}],"limits":{"outbound":["1-1","2-1"],"inbound":[]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-1","end":"3-1","cycle":120,"band":{"outbound":35.96,"inbound":0},"band_start":{"outbound":38.04,"inbound":0},"alone":{"outbound":35.96,"inbound":0},"signals":[]}]},{"corridor":"N2","plan":"peak","method":"band","cycle":120,"band":{"outbound":0,"inbound":20.51},"band_start":{"outbound":0,"inbound":57.25},"signals":[{"id":"1-2","name":"E1 & N2","controller":"1-2","cycle":120,"offset":32,"splits":{"1":15,"2":53,"3":17,"4":35,"5":16,"6":52,"7":12,"8":40},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[97,36]],"inbound":[[102,31]]},{"id":"2-2","name":"E2 & N2","controller":"2-2","cycle":120,"offset":115,"splits":{"1":16,"2":51,"3":17,"4":36,"5":12,"6":55,"7":16,"8":37},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[66,33]],"inbound":[[67,32]]},{"id":"3-2","name":"E3 & N2","controller":"3-2","cycle":120,"offset":112,"splits":{"1":17,"2":52,"3":12,"4":39,"5":16,"6":53,"7":15,"8":36},"sequence":[[1,2,3,4],[5,6,7,8]],"coordinated":[2,6],"outbound":[[60,32]],"inbound":[[57,35]]}],"links":[{"start":"1-2","end":"2-2","outbound":0,"inbound":20.51},{"start":"2-2","end":"3-2","outbound":5.82,"inbound":20.76}],"limits":{"outbound":[],"inbound":["1-2","2-2"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":null,"breaks":[],"prediction":null,"warnings":[],"typical":null,"sections":[{"start":"1-2","end":"3-2","cycle":120,"band":{"outbound":0,"inbound":20.51},"band_start":{"outbound":0,"inbound":57.25},"alone":{"outbound":32,"inbound":0},"signals":[]}]}],"sequence_changes":[],"prediction":null,"warnings":["This timing is computed by `band`, and replaces the filed one. To run the filed timing as it is written, use --method filed.","Streets that come earlier, or pins, take some of the band of N2 (0 and 21 s, against 32 and 0 s alone)."]}');
INSERT INTO "timings" VALUES(3,'day','{"corridor":"street","plan":"day","method":"delay","cycle":90,"band":{"outbound":19.52,"inbound":20.42},"band_start":{"outbound":27.48,"inbound":49},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":45,"offset":23,"splits":{"1":6,"2":28,"4":11,"5":8,"6":26,"8":11},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[23,24],[68,24]],"inbound":[[25,22],[70,22]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":49,"splits":{"1":10,"2":57,"4":23,"5":10,"6":57,"8":23},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[49,53]],"inbound":[[49,53]]}],"links":[{"start":"S1","end":"S2","outbound":19.52,"inbound":20.42}],"limits":{"outbound":["S1","S2"],"inbound":["S1","S2"]},"sequence_changes":[],"ideal":null,"optimum":null,"ratio":0.87,"breaks":[],"prediction":null,"warnings":["The volumes at S1, S2 are from simulated logs, and not from the street.","S1 runs twice in each cycle of 90 s.","This timing is computed by `delay`, and replaces the filed one. To run the filed timing as it is written, use --method filed."],"typical":null,"sections":[]}');
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	password_hash TEXT, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_name UNIQUE (name)
);
INSERT INTO "users" VALUES(1,'engineer1','engineer','$argon2id$v=19$m=65536,t=3,p=4$omp8vpm/lt4AVzFcHhMmPA$iTOVDCkzKyuKweEM+5yPE779tEqhnhhrHvuw6RneHdc','2027-01-18 19:02:35.000000');
CREATE TABLE volumes (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	"plan" TEXT NOT NULL, 
	signal TEXT NOT NULL, 
	movement TEXT NOT NULL, 
	volume DOUBLE NOT NULL, 
	CONSTRAINT pk_volumes PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_volumes_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "volumes" VALUES(1,0,'day','S1','EBL',5.28000000000000042649e+01);
INSERT INTO "volumes" VALUES(1,1,'day','S1','EBR',45.6);
INSERT INTO "volumes" VALUES(1,2,'day','S1','EBT',606.4);
INSERT INTO "volumes" VALUES(1,3,'day','S1','NBL',16.8);
INSERT INTO "volumes" VALUES(1,4,'day','S1','NBR',4.88000000000000042641e+01);
INSERT INTO "volumes" VALUES(1,5,'day','S1','NBT',66.4);
INSERT INTO "volumes" VALUES(1,6,'day','S1','SBL',43.2);
INSERT INTO "volumes" VALUES(1,7,'day','S1','SBR',35.2);
INSERT INTO "volumes" VALUES(1,8,'day','S1','SBT',64.8);
INSERT INTO "volumes" VALUES(1,9,'day','S1','WBL',20.8);
INSERT INTO "volumes" VALUES(1,10,'day','S1','WBR',16.8);
INSERT INTO "volumes" VALUES(1,11,'day','S1','WBT',464.8);
INSERT INTO "volumes" VALUES(1,12,'day','S2','EBL',5.04000000000000056852e+01);
INSERT INTO "volumes" VALUES(1,13,'day','S2','EBR',37.6);
INSERT INTO "volumes" VALUES(1,14,'day','S2','EBT',604.0);
INSERT INTO "volumes" VALUES(1,15,'day','S2','NBL',2.7200000000000002843e+01);
INSERT INTO "volumes" VALUES(1,16,'day','S2','NBR',3.84000000000000056843e+01);
INSERT INTO "volumes" VALUES(1,17,'day','S2','NBT',141.6);
INSERT INTO "volumes" VALUES(1,18,'day','S2','SBL',4.08000000000000042623e+01);
INSERT INTO "volumes" VALUES(1,19,'day','S2','SBR',2.7200000000000002843e+01);
INSERT INTO "volumes" VALUES(1,20,'day','S2','SBT',120.0);
INSERT INTO "volumes" VALUES(1,21,'day','S2','WBL',5.28000000000000042649e+01);
INSERT INTO "volumes" VALUES(1,22,'day','S2','WBR',4.24000000000000056834e+01);
INSERT INTO "volumes" VALUES(1,23,'day','S2','WBT',405.6);
INSERT INTO "volumes" VALUES(2,0,'day','1-1','EBL',56.0);
INSERT INTO "volumes" VALUES(2,1,'day','1-1','EBR',66.0);
INSERT INTO "volumes" VALUES(2,2,'day','1-1','EBT',461.0);
INSERT INTO "volumes" VALUES(2,3,'day','1-1','NBL',68.0);
INSERT INTO "volumes" VALUES(2,4,'day','1-1','NBR',76.0);
INSERT INTO "volumes" VALUES(2,5,'day','1-1','NBT',474.0);
INSERT INTO "volumes" VALUES(2,6,'day','1-1','SBL',65.0);
INSERT INTO "volumes" VALUES(2,7,'day','1-1','SBR',65.0);
INSERT INTO "volumes" VALUES(2,8,'day','1-1','SBT',491.0);
INSERT INTO "volumes" VALUES(2,9,'day','1-1','WBL',61.0);
INSERT INTO "volumes" VALUES(2,10,'day','1-1','WBR',61.0);
INSERT INTO "volumes" VALUES(2,11,'day','1-1','WBT',487.0);
INSERT INTO "volumes" VALUES(2,12,'day','1-2','EBL',54.0);
INSERT INTO "volumes" VALUES(2,13,'day','1-2','EBR',60.0);
INSERT INTO "volumes" VALUES(2,14,'day','1-2','EBT',570.0);
INSERT INTO "volumes" VALUES(2,15,'day','1-2','NBL',69.0);
INSERT INTO "volumes" VALUES(2,16,'day','1-2','NBR',61.0);
INSERT INTO "volumes" VALUES(2,17,'day','1-2','NBT',483.0);
INSERT INTO "volumes" VALUES(2,18,'day','1-2','SBL',52.0);
INSERT INTO "volumes" VALUES(2,19,'day','1-2','SBR',74.0);
INSERT INTO "volumes" VALUES(2,20,'day','1-2','SBT',455.0);
INSERT INTO "volumes" VALUES(2,21,'day','1-2','WBL',63.0);
INSERT INTO "volumes" VALUES(2,22,'day','1-2','WBR',63.0);
INSERT INTO "volumes" VALUES(2,23,'day','1-2','WBT',462.0);
INSERT INTO "volumes" VALUES(2,24,'day','1-3','EBL',66.0);
INSERT INTO "volumes" VALUES(2,25,'day','1-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,26,'day','1-3','EBT',549.0);
INSERT INTO "volumes" VALUES(2,27,'day','1-3','NBL',60.0);
INSERT INTO "volumes" VALUES(2,28,'day','1-3','NBR',64.0);
INSERT INTO "volumes" VALUES(2,29,'day','1-3','NBT',523.0);
INSERT INTO "volumes" VALUES(2,30,'day','1-3','SBL',59.0);
INSERT INTO "volumes" VALUES(2,31,'day','1-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,32,'day','1-3','SBT',485.0);
INSERT INTO "volumes" VALUES(2,33,'day','1-3','WBL',55.0);
INSERT INTO "volumes" VALUES(2,34,'day','1-3','WBR',77.0);
INSERT INTO "volumes" VALUES(2,35,'day','1-3','WBT',548.0);
INSERT INTO "volumes" VALUES(2,36,'day','2-1','EBL',63.0);
INSERT INTO "volumes" VALUES(2,37,'day','2-1','EBR',80.0);
INSERT INTO "volumes" VALUES(2,38,'day','2-1','EBT',551.0);
INSERT INTO "volumes" VALUES(2,39,'day','2-1','NBL',57.0);
INSERT INTO "volumes" VALUES(2,40,'day','2-1','NBR',62.0);
INSERT INTO "volumes" VALUES(2,41,'day','2-1','NBT',493.0);
INSERT INTO "volumes" VALUES(2,42,'day','2-1','SBL',51.0);
INSERT INTO "volumes" VALUES(2,43,'day','2-1','SBR',74.0);
INSERT INTO "volumes" VALUES(2,44,'day','2-1','SBT',484.0);
INSERT INTO "volumes" VALUES(2,45,'day','2-1','WBL',62.0);
INSERT INTO "volumes" VALUES(2,46,'day','2-1','WBR',63.0);
INSERT INTO "volumes" VALUES(2,47,'day','2-1','WBT',494.0);
INSERT INTO "volumes" VALUES(2,48,'day','2-2','EBL',58.0);
INSERT INTO "volumes" VALUES(2,49,'day','2-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,50,'day','2-2','EBT',469.0);
INSERT INTO "volumes" VALUES(2,51,'day','2-2','NBL',52.0);
INSERT INTO "volumes" VALUES(2,52,'day','2-2','NBR',77.0);
INSERT INTO "volumes" VALUES(2,53,'day','2-2','NBT',564.0);
INSERT INTO "volumes" VALUES(2,54,'day','2-2','SBL',68.0);
INSERT INTO "volumes" VALUES(2,55,'day','2-2','SBR',61.0);
INSERT INTO "volumes" VALUES(2,56,'day','2-2','SBT',536.0);
INSERT INTO "volumes" VALUES(2,57,'day','2-2','WBL',55.0);
INSERT INTO "volumes" VALUES(2,58,'day','2-2','WBR',73.0);
INSERT INTO "volumes" VALUES(2,59,'day','2-2','WBT',569.0);
INSERT INTO "volumes" VALUES(2,60,'day','2-3','EBL',53.0);
INSERT INTO "volumes" VALUES(2,61,'day','2-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,62,'day','2-3','EBT',471.0);
INSERT INTO "volumes" VALUES(2,63,'day','2-3','NBL',53.0);
INSERT INTO "volumes" VALUES(2,64,'day','2-3','NBR',77.0);
INSERT INTO "volumes" VALUES(2,65,'day','2-3','NBT',456.0);
INSERT INTO "volumes" VALUES(2,66,'day','2-3','SBL',68.0);
INSERT INTO "volumes" VALUES(2,67,'day','2-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,68,'day','2-3','SBT',554.0);
INSERT INTO "volumes" VALUES(2,69,'day','2-3','WBL',53.0);
INSERT INTO "volumes" VALUES(2,70,'day','2-3','WBR',64.0);
INSERT INTO "volumes" VALUES(2,71,'day','2-3','WBT',536.0);
INSERT INTO "volumes" VALUES(2,72,'day','3-1','EBL',64.0);
INSERT INTO "volumes" VALUES(2,73,'day','3-1','EBR',74.0);
INSERT INTO "volumes" VALUES(2,74,'day','3-1','EBT',452.0);
INSERT INTO "volumes" VALUES(2,75,'day','3-1','NBL',61.0);
INSERT INTO "volumes" VALUES(2,76,'day','3-1','NBR',77.0);
INSERT INTO "volumes" VALUES(2,77,'day','3-1','NBT',539.0);
INSERT INTO "volumes" VALUES(2,78,'day','3-1','SBL',59.0);
INSERT INTO "volumes" VALUES(2,79,'day','3-1','SBR',69.0);
INSERT INTO "volumes" VALUES(2,80,'day','3-1','SBT',452.0);
INSERT INTO "volumes" VALUES(2,81,'day','3-1','WBL',52.0);
INSERT INTO "volumes" VALUES(2,82,'day','3-1','WBR',66.0);
INSERT INTO "volumes" VALUES(2,83,'day','3-1','WBT',453.0);
INSERT INTO "volumes" VALUES(2,84,'day','3-2','EBL',62.0);
INSERT INTO "volumes" VALUES(2,85,'day','3-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,86,'day','3-2','EBT',551.0);
INSERT INTO "volumes" VALUES(2,87,'day','3-2','NBL',56.0);
INSERT INTO "volumes" VALUES(2,88,'day','3-2','NBR',69.0);
INSERT INTO "volumes" VALUES(2,89,'day','3-2','NBT',583.0);
INSERT INTO "volumes" VALUES(2,90,'day','3-2','SBL',55.0);
INSERT INTO "volumes" VALUES(2,91,'day','3-2','SBR',76.0);
INSERT INTO "volumes" VALUES(2,92,'day','3-2','SBT',562.0);
INSERT INTO "volumes" VALUES(2,93,'day','3-2','WBL',67.0);
INSERT INTO "volumes" VALUES(2,94,'day','3-2','WBR',74.0);
INSERT INTO "volumes" VALUES(2,95,'day','3-2','WBT',531.0);
INSERT INTO "volumes" VALUES(2,96,'peak','1-1','EBL',56.0);
INSERT INTO "volumes" VALUES(2,97,'peak','1-1','EBR',66.0);
INSERT INTO "volumes" VALUES(2,98,'peak','1-1','EBT',461.0);
INSERT INTO "volumes" VALUES(2,99,'peak','1-1','NBL',68.0);
INSERT INTO "volumes" VALUES(2,100,'peak','1-1','NBR',76.0);
INSERT INTO "volumes" VALUES(2,101,'peak','1-1','NBT',474.0);
INSERT INTO "volumes" VALUES(2,102,'peak','1-1','SBL',65.0);
INSERT INTO "volumes" VALUES(2,103,'peak','1-1','SBR',65.0);
INSERT INTO "volumes" VALUES(2,104,'peak','1-1','SBT',491.0);
INSERT INTO "volumes" VALUES(2,105,'peak','1-1','WBL',61.0);
INSERT INTO "volumes" VALUES(2,106,'peak','1-1','WBR',61.0);
INSERT INTO "volumes" VALUES(2,107,'peak','1-1','WBT',487.0);
INSERT INTO "volumes" VALUES(2,108,'peak','1-2','EBL',54.0);
INSERT INTO "volumes" VALUES(2,109,'peak','1-2','EBR',60.0);
INSERT INTO "volumes" VALUES(2,110,'peak','1-2','EBT',570.0);
INSERT INTO "volumes" VALUES(2,111,'peak','1-2','NBL',69.0);
INSERT INTO "volumes" VALUES(2,112,'peak','1-2','NBR',61.0);
INSERT INTO "volumes" VALUES(2,113,'peak','1-2','NBT',483.0);
INSERT INTO "volumes" VALUES(2,114,'peak','1-2','SBL',52.0);
INSERT INTO "volumes" VALUES(2,115,'peak','1-2','SBR',74.0);
INSERT INTO "volumes" VALUES(2,116,'peak','1-2','SBT',455.0);
INSERT INTO "volumes" VALUES(2,117,'peak','1-2','WBL',63.0);
INSERT INTO "volumes" VALUES(2,118,'peak','1-2','WBR',63.0);
INSERT INTO "volumes" VALUES(2,119,'peak','1-2','WBT',462.0);
INSERT INTO "volumes" VALUES(2,120,'peak','1-3','EBL',66.0);
INSERT INTO "volumes" VALUES(2,121,'peak','1-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,122,'peak','1-3','EBT',549.0);
INSERT INTO "volumes" VALUES(2,123,'peak','1-3','NBL',60.0);
INSERT INTO "volumes" VALUES(2,124,'peak','1-3','NBR',64.0);
INSERT INTO "volumes" VALUES(2,125,'peak','1-3','NBT',523.0);
INSERT INTO "volumes" VALUES(2,126,'peak','1-3','SBL',59.0);
INSERT INTO "volumes" VALUES(2,127,'peak','1-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,128,'peak','1-3','SBT',485.0);
INSERT INTO "volumes" VALUES(2,129,'peak','1-3','WBL',55.0);
INSERT INTO "volumes" VALUES(2,130,'peak','1-3','WBR',77.0);
INSERT INTO "volumes" VALUES(2,131,'peak','1-3','WBT',548.0);
INSERT INTO "volumes" VALUES(2,132,'peak','2-1','EBL',63.0);
INSERT INTO "volumes" VALUES(2,133,'peak','2-1','EBR',80.0);
INSERT INTO "volumes" VALUES(2,134,'peak','2-1','EBT',551.0);
INSERT INTO "volumes" VALUES(2,135,'peak','2-1','NBL',57.0);
INSERT INTO "volumes" VALUES(2,136,'peak','2-1','NBR',62.0);
INSERT INTO "volumes" VALUES(2,137,'peak','2-1','NBT',493.0);
INSERT INTO "volumes" VALUES(2,138,'peak','2-1','SBL',51.0);
INSERT INTO "volumes" VALUES(2,139,'peak','2-1','SBR',74.0);
INSERT INTO "volumes" VALUES(2,140,'peak','2-1','SBT',484.0);
INSERT INTO "volumes" VALUES(2,141,'peak','2-1','WBL',62.0);
INSERT INTO "volumes" VALUES(2,142,'peak','2-1','WBR',63.0);
INSERT INTO "volumes" VALUES(2,143,'peak','2-1','WBT',494.0);
INSERT INTO "volumes" VALUES(2,144,'peak','2-2','EBL',58.0);
INSERT INTO "volumes" VALUES(2,145,'peak','2-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,146,'peak','2-2','EBT',469.0);
INSERT INTO "volumes" VALUES(2,147,'peak','2-2','NBL',52.0);
INSERT INTO "volumes" VALUES(2,148,'peak','2-2','NBR',77.0);
INSERT INTO "volumes" VALUES(2,149,'peak','2-2','NBT',564.0);
INSERT INTO "volumes" VALUES(2,150,'peak','2-2','SBL',68.0);
INSERT INTO "volumes" VALUES(2,151,'peak','2-2','SBR',61.0);
INSERT INTO "volumes" VALUES(2,152,'peak','2-2','SBT',536.0);
INSERT INTO "volumes" VALUES(2,153,'peak','2-2','WBL',55.0);
INSERT INTO "volumes" VALUES(2,154,'peak','2-2','WBR',73.0);
INSERT INTO "volumes" VALUES(2,155,'peak','2-2','WBT',569.0);
INSERT INTO "volumes" VALUES(2,156,'peak','2-3','EBL',53.0);
INSERT INTO "volumes" VALUES(2,157,'peak','2-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,158,'peak','2-3','EBT',471.0);
INSERT INTO "volumes" VALUES(2,159,'peak','2-3','NBL',53.0);
INSERT INTO "volumes" VALUES(2,160,'peak','2-3','NBR',77.0);
INSERT INTO "volumes" VALUES(2,161,'peak','2-3','NBT',456.0);
INSERT INTO "volumes" VALUES(2,162,'peak','2-3','SBL',68.0);
INSERT INTO "volumes" VALUES(2,163,'peak','2-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,164,'peak','2-3','SBT',554.0);
INSERT INTO "volumes" VALUES(2,165,'peak','2-3','WBL',53.0);
INSERT INTO "volumes" VALUES(2,166,'peak','2-3','WBR',64.0);
INSERT INTO "volumes" VALUES(2,167,'peak','2-3','WBT',536.0);
INSERT INTO "volumes" VALUES(2,168,'peak','3-1','EBL',64.0);
INSERT INTO "volumes" VALUES(2,169,'peak','3-1','EBR',74.0);
INSERT INTO "volumes" VALUES(2,170,'peak','3-1','EBT',452.0);
INSERT INTO "volumes" VALUES(2,171,'peak','3-1','NBL',61.0);
INSERT INTO "volumes" VALUES(2,172,'peak','3-1','NBR',77.0);
INSERT INTO "volumes" VALUES(2,173,'peak','3-1','NBT',539.0);
INSERT INTO "volumes" VALUES(2,174,'peak','3-1','SBL',59.0);
INSERT INTO "volumes" VALUES(2,175,'peak','3-1','SBR',69.0);
INSERT INTO "volumes" VALUES(2,176,'peak','3-1','SBT',452.0);
INSERT INTO "volumes" VALUES(2,177,'peak','3-1','WBL',52.0);
INSERT INTO "volumes" VALUES(2,178,'peak','3-1','WBR',66.0);
INSERT INTO "volumes" VALUES(2,179,'peak','3-1','WBT',453.0);
INSERT INTO "volumes" VALUES(2,180,'peak','3-2','EBL',62.0);
INSERT INTO "volumes" VALUES(2,181,'peak','3-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,182,'peak','3-2','EBT',551.0);
INSERT INTO "volumes" VALUES(2,183,'peak','3-2','NBL',56.0);
INSERT INTO "volumes" VALUES(2,184,'peak','3-2','NBR',69.0);
INSERT INTO "volumes" VALUES(2,185,'peak','3-2','NBT',583.0);
INSERT INTO "volumes" VALUES(2,186,'peak','3-2','SBL',55.0);
INSERT INTO "volumes" VALUES(2,187,'peak','3-2','SBR',76.0);
INSERT INTO "volumes" VALUES(2,188,'peak','3-2','SBT',562.0);
INSERT INTO "volumes" VALUES(2,189,'peak','3-2','WBL',67.0);
INSERT INTO "volumes" VALUES(2,190,'peak','3-2','WBR',74.0);
INSERT INTO "volumes" VALUES(2,191,'peak','3-2','WBT',531.0);
INSERT INTO "volumes" VALUES(2,192,'event','1-1','EBL',56.0);
INSERT INTO "volumes" VALUES(2,193,'event','1-1','EBR',66.0);
INSERT INTO "volumes" VALUES(2,194,'event','1-1','EBT',461.0);
INSERT INTO "volumes" VALUES(2,195,'event','1-1','NBL',68.0);
INSERT INTO "volumes" VALUES(2,196,'event','1-1','NBR',76.0);
INSERT INTO "volumes" VALUES(2,197,'event','1-1','NBT',474.0);
INSERT INTO "volumes" VALUES(2,198,'event','1-1','SBL',65.0);
INSERT INTO "volumes" VALUES(2,199,'event','1-1','SBR',65.0);
INSERT INTO "volumes" VALUES(2,200,'event','1-1','SBT',491.0);
INSERT INTO "volumes" VALUES(2,201,'event','1-1','WBL',61.0);
INSERT INTO "volumes" VALUES(2,202,'event','1-1','WBR',61.0);
INSERT INTO "volumes" VALUES(2,203,'event','1-1','WBT',487.0);
INSERT INTO "volumes" VALUES(2,204,'event','1-2','EBL',54.0);
INSERT INTO "volumes" VALUES(2,205,'event','1-2','EBR',60.0);
INSERT INTO "volumes" VALUES(2,206,'event','1-2','EBT',570.0);
INSERT INTO "volumes" VALUES(2,207,'event','1-2','NBL',69.0);
INSERT INTO "volumes" VALUES(2,208,'event','1-2','NBR',61.0);
INSERT INTO "volumes" VALUES(2,209,'event','1-2','NBT',483.0);
INSERT INTO "volumes" VALUES(2,210,'event','1-2','SBL',52.0);
INSERT INTO "volumes" VALUES(2,211,'event','1-2','SBR',74.0);
INSERT INTO "volumes" VALUES(2,212,'event','1-2','SBT',455.0);
INSERT INTO "volumes" VALUES(2,213,'event','1-2','WBL',63.0);
INSERT INTO "volumes" VALUES(2,214,'event','1-2','WBR',63.0);
INSERT INTO "volumes" VALUES(2,215,'event','1-2','WBT',462.0);
INSERT INTO "volumes" VALUES(2,216,'event','1-3','EBL',66.0);
INSERT INTO "volumes" VALUES(2,217,'event','1-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,218,'event','1-3','EBT',549.0);
INSERT INTO "volumes" VALUES(2,219,'event','1-3','NBL',60.0);
INSERT INTO "volumes" VALUES(2,220,'event','1-3','NBR',64.0);
INSERT INTO "volumes" VALUES(2,221,'event','1-3','NBT',523.0);
INSERT INTO "volumes" VALUES(2,222,'event','1-3','SBL',59.0);
INSERT INTO "volumes" VALUES(2,223,'event','1-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,224,'event','1-3','SBT',485.0);
INSERT INTO "volumes" VALUES(2,225,'event','1-3','WBL',55.0);
INSERT INTO "volumes" VALUES(2,226,'event','1-3','WBR',77.0);
INSERT INTO "volumes" VALUES(2,227,'event','1-3','WBT',548.0);
INSERT INTO "volumes" VALUES(2,228,'event','2-1','EBL',63.0);
INSERT INTO "volumes" VALUES(2,229,'event','2-1','EBR',80.0);
INSERT INTO "volumes" VALUES(2,230,'event','2-1','EBT',551.0);
INSERT INTO "volumes" VALUES(2,231,'event','2-1','NBL',57.0);
INSERT INTO "volumes" VALUES(2,232,'event','2-1','NBR',62.0);
INSERT INTO "volumes" VALUES(2,233,'event','2-1','NBT',493.0);
INSERT INTO "volumes" VALUES(2,234,'event','2-1','SBL',51.0);
INSERT INTO "volumes" VALUES(2,235,'event','2-1','SBR',74.0);
INSERT INTO "volumes" VALUES(2,236,'event','2-1','SBT',484.0);
INSERT INTO "volumes" VALUES(2,237,'event','2-1','WBL',62.0);
INSERT INTO "volumes" VALUES(2,238,'event','2-1','WBR',63.0);
INSERT INTO "volumes" VALUES(2,239,'event','2-1','WBT',494.0);
INSERT INTO "volumes" VALUES(2,240,'event','2-2','EBL',58.0);
INSERT INTO "volumes" VALUES(2,241,'event','2-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,242,'event','2-2','EBT',469.0);
INSERT INTO "volumes" VALUES(2,243,'event','2-2','NBL',52.0);
INSERT INTO "volumes" VALUES(2,244,'event','2-2','NBR',77.0);
INSERT INTO "volumes" VALUES(2,245,'event','2-2','NBT',564.0);
INSERT INTO "volumes" VALUES(2,246,'event','2-2','SBL',68.0);
INSERT INTO "volumes" VALUES(2,247,'event','2-2','SBR',61.0);
INSERT INTO "volumes" VALUES(2,248,'event','2-2','SBT',536.0);
INSERT INTO "volumes" VALUES(2,249,'event','2-2','WBL',55.0);
INSERT INTO "volumes" VALUES(2,250,'event','2-2','WBR',73.0);
INSERT INTO "volumes" VALUES(2,251,'event','2-2','WBT',569.0);
INSERT INTO "volumes" VALUES(2,252,'event','2-3','EBL',53.0);
INSERT INTO "volumes" VALUES(2,253,'event','2-3','EBR',77.0);
INSERT INTO "volumes" VALUES(2,254,'event','2-3','EBT',471.0);
INSERT INTO "volumes" VALUES(2,255,'event','2-3','NBL',53.0);
INSERT INTO "volumes" VALUES(2,256,'event','2-3','NBR',77.0);
INSERT INTO "volumes" VALUES(2,257,'event','2-3','NBT',456.0);
INSERT INTO "volumes" VALUES(2,258,'event','2-3','SBL',68.0);
INSERT INTO "volumes" VALUES(2,259,'event','2-3','SBR',70.0);
INSERT INTO "volumes" VALUES(2,260,'event','2-3','SBT',554.0);
INSERT INTO "volumes" VALUES(2,261,'event','2-3','WBL',53.0);
INSERT INTO "volumes" VALUES(2,262,'event','2-3','WBR',64.0);
INSERT INTO "volumes" VALUES(2,263,'event','2-3','WBT',536.0);
INSERT INTO "volumes" VALUES(2,264,'event','3-1','EBL',64.0);
INSERT INTO "volumes" VALUES(2,265,'event','3-1','EBR',74.0);
INSERT INTO "volumes" VALUES(2,266,'event','3-1','EBT',452.0);
INSERT INTO "volumes" VALUES(2,267,'event','3-1','NBL',61.0);
INSERT INTO "volumes" VALUES(2,268,'event','3-1','NBR',77.0);
INSERT INTO "volumes" VALUES(2,269,'event','3-1','NBT',539.0);
INSERT INTO "volumes" VALUES(2,270,'event','3-1','SBL',59.0);
INSERT INTO "volumes" VALUES(2,271,'event','3-1','SBR',69.0);
INSERT INTO "volumes" VALUES(2,272,'event','3-1','SBT',452.0);
INSERT INTO "volumes" VALUES(2,273,'event','3-1','WBL',52.0);
INSERT INTO "volumes" VALUES(2,274,'event','3-1','WBR',66.0);
INSERT INTO "volumes" VALUES(2,275,'event','3-1','WBT',453.0);
INSERT INTO "volumes" VALUES(2,276,'event','3-2','EBL',62.0);
INSERT INTO "volumes" VALUES(2,277,'event','3-2','EBR',68.0);
INSERT INTO "volumes" VALUES(2,278,'event','3-2','EBT',551.0);
INSERT INTO "volumes" VALUES(2,279,'event','3-2','NBL',56.0);
INSERT INTO "volumes" VALUES(2,280,'event','3-2','NBR',69.0);
INSERT INTO "volumes" VALUES(2,281,'event','3-2','NBT',583.0);
INSERT INTO "volumes" VALUES(2,282,'event','3-2','SBL',55.0);
INSERT INTO "volumes" VALUES(2,283,'event','3-2','SBR',76.0);
INSERT INTO "volumes" VALUES(2,284,'event','3-2','SBT',562.0);
INSERT INTO "volumes" VALUES(2,285,'event','3-2','WBL',67.0);
INSERT INTO "volumes" VALUES(2,286,'event','3-2','WBR',74.0);
INSERT INTO "volumes" VALUES(2,287,'event','3-2','WBT',531.0);
INSERT INTO "volumes" VALUES(3,0,'day','S1','EBL',44.0);
INSERT INTO "volumes" VALUES(3,1,'day','S1','EBR',42.6);
INSERT INTO "volumes" VALUES(3,2,'day','S1','EBT',566.7);
INSERT INTO "volumes" VALUES(3,3,'day','S1','NBL',28.0);
INSERT INTO "volumes" VALUES(3,4,'day','S1','NBR',44.6);
INSERT INTO "volumes" VALUES(3,5,'day','S1','NBT',60.7);
INSERT INTO "volumes" VALUES(3,6,'day','S1','SBL',34.7);
INSERT INTO "volumes" VALUES(3,7,'day','S1','SBR',36.1);
INSERT INTO "volumes" VALUES(3,8,'day','S1','SBT',66.5);
INSERT INTO "volumes" VALUES(3,9,'day','S1','WBL',12.0);
INSERT INTO "volumes" VALUES(3,10,'day','S1','WBR',19.2);
INSERT INTO "volumes" VALUES(3,11,'day','S1','WBT',531.5);
INSERT INTO "volumes" VALUES(3,12,'day','S2','EBL',45.3);
INSERT INTO "volumes" VALUES(3,13,'day','S2','EBR',35.6);
INSERT INTO "volumes" VALUES(3,14,'day','S2','EBT',571.1);
INSERT INTO "volumes" VALUES(3,15,'day','S2','NBL',21.3);
INSERT INTO "volumes" VALUES(3,16,'day','S2','NBR',40.4);
INSERT INTO "volumes" VALUES(3,17,'day','S2','NBT',148.9);
INSERT INTO "volumes" VALUES(3,18,'day','S2','SBL',44.0);
INSERT INTO "volumes" VALUES(3,19,'day','S2','SBR',28.1);
INSERT INTO "volumes" VALUES(3,20,'day','S2','SBT',123.9);
INSERT INTO "volumes" VALUES(3,21,'day','S2','WBL',53.3);
INSERT INTO "volumes" VALUES(3,22,'day','S2','WBR',47.3);
INSERT INTO "volumes" VALUES(3,23,'day','S2','WBT',452.7);
CREATE INDEX ix_actions_corridor_id_id ON actions (corridor_id, id);
CREATE INDEX ix_alarms_closed_at_corridor_id ON alarms (closed_at, corridor_id);
CREATE INDEX ix_alarms_corridor_id_opened_at ON alarms (corridor_id, opened_at);
CREATE INDEX ix_deployments_actor_id ON deployments (actor, id);
CREATE INDEX ix_deployments_corridor_id_created_at ON deployments (corridor_id, created_at);
CREATE INDEX ix_deployments_corridor_id_id ON deployments (corridor_id, id);
CREATE INDEX ix_deployments_corridor_id_actor_id ON deployments (corridor_id, actor, id);
CREATE INDEX ix_deployments_created_at ON deployments (created_at);
CREATE INDEX ix_deployment_steps_deployment_id_id ON deployment_steps (deployment_id, id);
CREATE INDEX ix_deployment_steps_outcome_deployment_id ON deployment_steps (outcome, deployment_id);
CREATE INDEX ix_access_keys_user_id ON access_keys (user_id);
CREATE INDEX ix_pattern_copies_corridor_id ON pattern_copies (corridor_id);
CREATE INDEX ix_controllers_key ON controllers ("key");
CREATE INDEX ix_controllers_address ON controllers (address);
CREATE INDEX ix_measures_collected_at ON measures (collected_at);
CREATE INDEX ix_proposals_corridor_id ON proposals (corridor_id);
DELETE FROM "sqlite_sequence";
COMMIT;
