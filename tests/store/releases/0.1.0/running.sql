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
CREATE TABLE alarms (
	id INTEGER NOT NULL, 
	corridor_id INTEGER NOT NULL, 
	controller TEXT, 
	kind TEXT NOT NULL, 
	message TEXT NOT NULL, 
	opened_at DATETIME NOT NULL, 
	closed_at DATETIME, 
	CONSTRAINT pk_alarms PRIMARY KEY (id), 
	CONSTRAINT fk_alarms_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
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
	address TEXT, 
	CONSTRAINT pk_controllers PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_controllers_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "controllers" VALUES(1,0,'S1','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,1,'S2','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,2,'S3','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
CREATE TABLE corridors (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	revision_id INTEGER, 
	mode TEXT NOT NULL, 
	active_id INTEGER, 
	open_id INTEGER, 
	released_id INTEGER, 
	owner TEXT, 
	locked_by TEXT, 
	CONSTRAINT pk_corridors PRIMARY KEY (id), 
	CONSTRAINT uq_corridors_name UNIQUE (name)
);
INSERT INTO "corridors" VALUES(1,'street',1,'live',2,NULL,NULL,NULL,NULL);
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
INSERT INTO "deployment_steps" VALUES(1,1,'2027-01-11 19:05:00.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(2,1,'2027-01-11 19:05:00.000000','check','S1',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 60, "offset": 0, "splits": {"1": 20, "2": 20, "4": 20, "5": 20, "6": 20, "8": 20}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(3,1,'2027-01-11 19:05:00.000000','check','S2',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 60, "offset": 0, "splits": {"1": 20, "2": 20, "4": 20, "5": 20, "6": 20, "8": 20}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(4,1,'2027-01-11 19:05:00.000000','check','S3',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 60, "offset": 0, "splits": {"1": 20, "2": 20, "4": 20, "5": 20, "6": 20, "8": 20}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(5,1,'2027-01-11 19:05:00.000000','stage','S1',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(6,1,'2027-01-11 19:05:00.000000','stage','S2',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(7,1,'2027-01-11 19:05:00.000000','stage','S3',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(8,1,'2027-01-11 19:05:00.000000','activate','S1',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(9,1,'2027-01-11 19:05:00.000000','activate','S2',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(10,1,'2027-01-11 19:05:00.000000','activate','S3',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(11,1,'2027-01-11 19:05:00.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(12,1,'2027-01-11 19:10:00.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(13,2,'2027-01-11 23:00:00.000000','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(14,2,'2027-01-11 23:00:00.000000','check','S1',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 0, "splits": {"1": 13, "2": 43, "4": 34, "5": 12, "6": 44, "8": 34}, "coordinated": [2, 6], "sequence": [[2, 1, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(15,2,'2027-01-11 23:00:00.000000','check','S2',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 46, "splits": {"1": 11, "2": 56, "4": 23, "5": 10, "6": 57, "8": 23}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(16,2,'2027-01-11 23:00:00.000000','check','S3',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 90, "offset": 0, "splits": {"1": 10, "2": 54, "4": 26, "5": 14, "6": 50, "8": 26}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [6, 5, 8]]}}');
INSERT INTO "deployment_steps" VALUES(17,2,'2027-01-11 23:00:00.000000','stage','S1',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(18,2,'2027-01-11 23:00:00.000000','stage','S2',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(19,2,'2027-01-11 23:00:00.000000','stage','S3',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(20,2,'2027-01-11 23:00:00.000000','activate','S1',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(21,2,'2027-01-11 23:00:00.000000','activate','S2',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(22,2,'2027-01-11 23:00:00.000000','activate','S3',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(23,2,'2027-01-11 23:00:00.000000','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(24,2,'2027-01-11 23:05:00.000000','confirm',NULL,1,'every controller is in step','confirmed',NULL);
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
	timing TEXT, 
	CONSTRAINT pk_deployments PRIMARY KEY (id), 
	CONSTRAINT fk_deployments_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT fk_deployments_previous_id FOREIGN KEY(previous_id) REFERENCES deployments (id), 
	CONSTRAINT fk_deployments_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id), 
	CONSTRAINT uq_deployments_idempotency_key UNIQUE (idempotency_key)
);
INSERT INTO "deployments" VALUES(1,1,1,NULL,'2027-01-11 19:05:00.000000','day','schedule','scheduler','schedule','2027-01-11 13:30:00.000000',NULL,NULL,'{"corridor":"street","plan":"day","method":"band","cycle":90,"band":{"outbound":38.7,"inbound":39.7},"band_start":{"outbound":0,"inbound":0.91},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":90,"offset":0,"splits":{"1":13,"2":43,"4":34,"5":12,"6":44,"8":34},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[0,38.7]],"inbound":[[12,39.7]]},{"id":"S2","name":"S2","controller":"S2","cycle":90,"offset":46,"splits":{"1":11,"2":56,"4":23,"5":10,"6":57,"8":23},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[47,51.7]],"inbound":[[46,52.7]]},{"id":"S3","name":"S3","controller":"S3","cycle":90,"offset":0,"splits":{"1":10,"2":54,"4":26,"5":14,"6":50,"8":26},"sequence":[[1,2,4],[6,5,8]],"coordinated":[2,6],"outbound":[[10,49.7]],"inbound":[[0,45.7]]}],"links":[{"start":"S1","end":"S2","outbound":38.7,"inbound":39.7},{"start":"S2","end":"S3","outbound":45.88,"inbound":45.34}],"limits":{"outbound":["S1"],"inbound":["S1"]},"sequence_changes":[{"controller":"S1","name":"S1","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]},{"controller":"S3","name":"S3","before":[[1,2,4],[5,6,8]],"after":[[1,2,4],[6,5,8]],"description":"phase 6 before 5","yellow_traps":[]}],"ideal":{"cycle":90,"outbound":38.7,"inbound":40.42},"optimum":null,"ratio":1,"breaks":[],"prediction":null,"warnings":[]}');
INSERT INTO "deployments" VALUES(2,1,1,1,'2027-01-11 23:00:00.000000','peak','schedule','scheduler','schedule','2027-01-11 23:00:00.000000',NULL,NULL,'{"corridor":"street","plan":"peak","method":"band","cycle":120,"band":{"outbound":52.7,"inbound":54.7},"band_start":{"outbound":16,"inbound":16.91},"signals":[{"id":"S1","name":"S1","controller":"S1","cycle":120,"offset":118,"splits":{"1":18,"2":57,"4":45,"5":16,"6":59,"8":45},"sequence":[[1,2,4],[6,5,8]],"coordinated":[2,6],"outbound":[[16,52.7]],"inbound":[[118,54.7]]},{"id":"S2","name":"S2","controller":"S2","cycle":120,"offset":56,"splits":{"1":14,"2":76,"4":30,"5":14,"6":76,"8":30},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[56,71.7]],"inbound":[[56,71.7]]},{"id":"S3","name":"S3","controller":"S3","cycle":120,"offset":111,"splits":{"1":13,"2":72,"4":35,"5":19,"6":66,"8":35},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[111,67.7]],"inbound":[[10,61.7]]}],"links":[{"start":"S1","end":"S2","outbound":52.7,"inbound":54.7},{"start":"S2","end":"S3","outbound":63.88,"inbound":61.34}],"limits":{"outbound":["S1"],"inbound":["S1"]},"sequence_changes":[{"controller":"S1","name":"S1","before":[[1,2,4],[5,6,8]],"after":[[1,2,4],[6,5,8]],"description":"phase 6 before 5","yellow_traps":[]},{"controller":"S3","name":"S3","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]}],"ideal":{"cycle":120,"outbound":53.03,"inbound":55.33},"optimum":null,"ratio":1,"breaks":[],"prediction":null,"warnings":[]}');
CREATE TABLE leases (
	holder TEXT NOT NULL, 
	daemon BOOLEAN NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	CONSTRAINT pk_leases PRIMARY KEY (holder)
);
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
	storage DOUBLE, 
	CONSTRAINT pk_movements PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_movements_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "movements" VALUES(1,0,'S1','EBT','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,1,'S1','WBT','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,2,'S1','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,3,'S1','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,4,'S2','EBT','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,5,'S2','WBT','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,6,'S2','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,7,'S2','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,8,'S3','EBT','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,9,'S3','WBT','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,10,'S3','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,11,'S3','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,NULL);
CREATE TABLE observations (
	corridor_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	controllers TEXT NOT NULL, 
	CONSTRAINT pk_observations PRIMARY KEY (corridor_id), 
	CONSTRAINT fk_observations_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
INSERT INTO "observations" VALUES(1,'2027-01-11 23:10:00.000000','[{"controller":"S1","name":"S1","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":120.0,"offset":118.0,"splits":{"1":18.0,"2":57.0,"4":45.0,"5":16.0,"6":59.0,"8":45.0},"sequence":[[1,2,4],[6,5,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"S2","name":"S2","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":120.0,"offset":56.0,"splits":{"1":14.0,"2":76.0,"4":30.0,"5":14.0,"6":76.0,"8":30.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"S3","name":"S3","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":120.0,"offset":111.0,"splits":{"1":13.0,"2":72.0,"4":35.0,"5":19.0,"6":66.0,"8":35.0},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0}]');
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
	ped_clear DOUBLE NOT NULL, 
	CONSTRAINT pk_phases PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_phases_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "phases" VALUES(1,0,'S1',1,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,1,'S1',2,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,2,'S1',4,1,2,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,3,'S1',5,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,4,'S1',6,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,5,'S1',8,2,2,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,6,'S2',1,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,7,'S2',2,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,8,'S2',4,1,2,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,9,'S2',5,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,10,'S2',6,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,11,'S2',8,2,2,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,12,'S3',1,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,13,'S3',2,1,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,14,'S3',4,1,2,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,15,'S3',5,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,16,'S3',6,2,1,0.0,3.0,1.3,0.0,0.0);
INSERT INTO "phases" VALUES(1,17,'S3',8,2,2,0.0,3.0,1.3,0.0,0.0);
CREATE TABLE plans (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	min_cycle INTEGER NOT NULL, 
	max_cycle INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	sequences TEXT NOT NULL, 
	ratio DOUBLE, 
	min_band DOUBLE, 
	CONSTRAINT pk_plans PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_plans_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "plans" VALUES(1,0,'day',90,90,'band','any',NULL,NULL);
INSERT INTO "plans" VALUES(1,1,'peak',120,120,'band','any',NULL,NULL);
INSERT INTO "plans" VALUES(1,2,'event',100,100,'band','any',NULL,NULL);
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
	"offset" DOUBLE, 
	CONSTRAINT pk_programmes PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_programmes_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "programmes" VALUES(1,0,'day','S1','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,1,'day','S2','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,2,'day','S3','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,3,'peak','S1','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,4,'peak','S2','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,5,'peak','S3','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,6,'event','S1','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,7,'event','S2','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(1,8,'event','S3','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,NULL,NULL);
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
	holiday_region TEXT, 
	CONSTRAINT pk_revisions PRIMARY KEY (id), 
	CONSTRAINT fk_revisions_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id), 
	CONSTRAINT uq_revisions_corridor_id_number UNIQUE (corridor_id, number)
);
INSERT INTO "revisions" VALUES(1,1,1,'2027-01-11 19:00:00.000000','engineer','test','metric',15.0,'America/Denver',NULL,NULL);
CREATE TABLE schedule_entries (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	days JSON NOT NULL, 
	at TIME NOT NULL, 
	"plan" TEXT NOT NULL, 
	CONSTRAINT pk_schedule_entries PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_schedule_entries_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "schedule_entries" VALUES(1,0,'[0, 1, 2, 3, 4, 5, 6]','06:30:00.000000','day');
INSERT INTO "schedule_entries" VALUES(1,1,'[0, 1, 2, 3, 4, 5, 6]','16:00:00.000000','peak');
INSERT INTO "schedule_entries" VALUES(1,2,'[0, 1, 2, 3, 4, 5, 6]','22:00:00.000000','free');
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
	last DATE, 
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
	inbound_speed DOUBLE, 
	CONSTRAINT pk_signals PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_signals_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "signals" VALUES(1,0,'S1','S1','S1',0.0,0.0,0,NULL,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(1,1,'S2','S2','S2',0.0,0.0,0,7.97169143081800825713e+02,1.48215810451346872156e+01,8.239908117610473255e+02,1.48581192521960101515e+01);
INSERT INTO "signals" VALUES(1,2,'S3','S3','S3',0.0,0.0,0,7.14229449643142856986e+02,1.51390872622998085006e+01,7.31460367691160513476e+02,1.60284688522175571283e+01);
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
INSERT INTO "splits" VALUES(1,0,'day','S1',1,1.49865214782554705412e+01);
INSERT INTO "splits" VALUES(1,1,'day','S1',2,4.77727710635823612497e+01);
INSERT INTO "splits" VALUES(1,2,'day','S1',4,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,3,'day','S1',5,1.30695068320288712018e+01);
INSERT INTO "splits" VALUES(1,4,'day','S1',6,4.96897857098089588143e+01);
INSERT INTO "splits" VALUES(1,5,'day','S1',8,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,6,'day','S2',1,1.18528941576080839583e+01);
INSERT INTO "splits" VALUES(1,7,'day','S2',2,6.28964874843211205765e+01);
INSERT INTO "splits" VALUES(1,8,'day','S2',4,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,9,'day','S2',5,1.15776405715136601062e+01);
INSERT INTO "splits" VALUES(1,10,'day','S2',6,6.31717410704155426506e+01);
INSERT INTO "splits" VALUES(1,11,'day','S2',8,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,12,'day','S3',1,1.06567806642587630254e+01);
INSERT INTO "splits" VALUES(1,13,'day','S3',2,6.01245821466244763104e+01);
INSERT INTO "splits" VALUES(1,14,'day','S3',4,2.92186371891167624426e+01);
INSERT INTO "splits" VALUES(1,15,'day','S3',5,1.59834672411370739553e+01);
INSERT INTO "splits" VALUES(1,16,'day','S3',6,5.47978955697461600493e+01);
INSERT INTO "splits" VALUES(1,17,'day','S3',8,2.92186371891167624426e+01);
INSERT INTO "splits" VALUES(1,18,'peak','S1',1,1.49865214782554705412e+01);
INSERT INTO "splits" VALUES(1,19,'peak','S1',2,4.77727710635823612497e+01);
INSERT INTO "splits" VALUES(1,20,'peak','S1',4,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,21,'peak','S1',5,1.30695068320288712018e+01);
INSERT INTO "splits" VALUES(1,22,'peak','S1',6,4.96897857098089588143e+01);
INSERT INTO "splits" VALUES(1,23,'peak','S1',8,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,24,'peak','S2',1,1.18528941576080839583e+01);
INSERT INTO "splits" VALUES(1,25,'peak','S2',2,6.28964874843211205765e+01);
INSERT INTO "splits" VALUES(1,26,'peak','S2',4,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,27,'peak','S2',5,1.15776405715136601062e+01);
INSERT INTO "splits" VALUES(1,28,'peak','S2',6,6.31717410704155426506e+01);
INSERT INTO "splits" VALUES(1,29,'peak','S2',8,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,30,'peak','S3',1,1.06567806642587630254e+01);
INSERT INTO "splits" VALUES(1,31,'peak','S3',2,6.01245821466244763104e+01);
INSERT INTO "splits" VALUES(1,32,'peak','S3',4,2.92186371891167624426e+01);
INSERT INTO "splits" VALUES(1,33,'peak','S3',5,1.59834672411370739553e+01);
INSERT INTO "splits" VALUES(1,34,'peak','S3',6,5.47978955697461600493e+01);
INSERT INTO "splits" VALUES(1,35,'peak','S3',8,2.92186371891167624426e+01);
INSERT INTO "splits" VALUES(1,36,'event','S1',1,1.49865214782554705412e+01);
INSERT INTO "splits" VALUES(1,37,'event','S1',2,4.77727710635823612497e+01);
INSERT INTO "splits" VALUES(1,38,'event','S1',4,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,39,'event','S1',5,1.30695068320288712018e+01);
INSERT INTO "splits" VALUES(1,40,'event','S1',6,4.96897857098089588143e+01);
INSERT INTO "splits" VALUES(1,41,'event','S1',8,3.72407074581621699849e+01);
INSERT INTO "splits" VALUES(1,42,'event','S2',1,1.18528941576080839583e+01);
INSERT INTO "splits" VALUES(1,43,'event','S2',2,6.28964874843211205765e+01);
INSERT INTO "splits" VALUES(1,44,'event','S2',4,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,45,'event','S2',5,1.15776405715136601062e+01);
INSERT INTO "splits" VALUES(1,46,'event','S2',6,6.31717410704155426506e+01);
INSERT INTO "splits" VALUES(1,47,'event','S2',8,2.52506183580707954661e+01);
INSERT INTO "splits" VALUES(1,48,'event','S3',1,1.06567806642587630254e+01);
INSERT INTO "splits" VALUES(1,49,'event','S3',2,6.01245821466244763104e+01);
INSERT INTO "splits" VALUES(1,50,'event','S3',4,2.92186371891167624426e+01);
INSERT INTO "splits" VALUES(1,51,'event','S3',5,1.59834672411370739553e+01);
INSERT INTO "splits" VALUES(1,52,'event','S3',6,5.47978955697461600493e+01);
INSERT INTO "splits" VALUES(1,53,'event','S3',8,2.92186371891167624426e+01);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	password_hash TEXT, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_name UNIQUE (name)
);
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
DELETE FROM "sqlite_sequence";
COMMIT;
