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
INSERT INTO "access_keys" VALUES(1,1,'token','0afda3c66f9673fc14c8ca5a72dba268d58ecb7b4c13361b9618d693e38ed02c','script','2026-12-21 15:48:32.370514',NULL);
CREATE TABLE account_changes (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	account TEXT NOT NULL, 
	change TEXT NOT NULL, 
	CONSTRAINT pk_account_changes PRIMARY KEY (id)
);
INSERT INTO "account_changes" VALUES(1,'2026-12-21 15:48:29.832179','operator1','operator1','added as operator');
INSERT INTO "account_changes" VALUES(2,'2026-12-21 15:48:32.370514','operator1','operator1','token 1 created');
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
INSERT INTO "actions" VALUES(1,2,'2026-12-21 15:48:10.962772','resume','operator1','');
INSERT INTO "actions" VALUES(2,2,'2026-12-21 15:48:26.534987','pause','operator1','road works');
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
INSERT INTO "alarms" VALUES(1,2,'Depot St & 1st Ave','unreachable','Depot St & 1st Ave: unreachable (no answer from 127.0.0.1:16101 (waited 2 s). Check the link, the port, the SNMP version and the credentials)','2026-12-21 15:48:20.022691',NULL);
INSERT INTO "alarms" VALUES(2,2,'Depot St & 5th Ave','unreachable','Depot St & 5th Ave: unreachable (no answer from 127.0.0.1:16102 (waited 2 s). Check the link, the port, the SNMP version and the credentials)','2026-12-21 15:48:20.022691',NULL);
INSERT INTO "alarms" VALUES(3,2,'Depot St & 9th Ave','unreachable','Depot St & 9th Ave: unreachable (no connection at 127.0.0.1:15021. Check the link, the port, the unit and the framing)','2026-12-21 15:48:20.022691',NULL);
INSERT INTO "alarms" VALUES(4,2,'Depot St & 12th Ave','unreachable','Depot St & 12th Ave: unreachable (no connection at 127.0.0.1:15022. Check the link, the port, the unit and the framing)','2026-12-21 15:48:20.022691',NULL);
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
INSERT INTO "controllers" VALUES(1,0,'101','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,1,'102','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,2,'103','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,3,'104','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(1,4,'105','simulated://','[1, 2]','{}',0,0,0,NULL,NULL);
INSERT INTO "controllers" VALUES(2,0,'Depot St & 1st Ave','ntcip://127.0.0.1:16101','[15, 16]','{"offset_reference": "first_green_start"}',0,0,0,NULL,'ntcip://127.0.0.1:16101');
INSERT INTO "controllers" VALUES(2,1,'Depot St & 5th Ave','ntcip://127.0.0.1:16102','[15, 16]','{"offset_reference": "first_green_end"}',0,0,0,NULL,'ntcip://127.0.0.1:16102');
INSERT INTO "controllers" VALUES(2,2,'Depot St & 9th Ave','modbus://127.0.0.1:15021','[7, 8]','{}',0,0,0,NULL,'modbus://127.0.0.1:15021');
INSERT INTO "controllers" VALUES(2,3,'Depot St & 12th Ave','modbus://127.0.0.1:15022','[7, 8]','{}',0,0,0,NULL,'modbus://127.0.0.1:15022');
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
INSERT INTO "corridors" VALUES(1,'Juniper Avenue',1,'live',2,NULL,NULL,NULL,NULL);
INSERT INTO "corridors" VALUES(2,'Depot Street',2,'paused',NULL,NULL,NULL,NULL,NULL);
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
INSERT INTO "deployment_steps" VALUES(1,1,'2026-12-21 15:48:01.455646','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(2,1,'2026-12-21 15:48:01.689108','check','101',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 62, "offset": 0, "splits": {"1": 20, "2": 21, "4": 21, "5": 20, "6": 21, "8": 21}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(3,1,'2026-12-21 15:48:01.689173','check','102',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 62, "offset": 0, "splits": {"1": 20, "2": 21, "4": 21, "5": 20, "6": 21, "8": 21}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(4,1,'2026-12-21 15:48:01.689212','check','103',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 42, "offset": 0, "splits": {"2": 21, "4": 21, "6": 21, "8": 21}, "coordinated": [2, 6], "sequence": [[2, 4], [6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(5,1,'2026-12-21 15:48:01.689260','check','104',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 62, "offset": 0, "splits": {"1": 20, "2": 21, "4": 21, "5": 20, "6": 21, "8": 21}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(6,1,'2026-12-21 15:48:01.689306','check','105',1,'ready',NULL,'{"command": 1, "before": null, "values_before": {"cycle": 62, "offset": 0, "splits": {"1": 20, "2": 21, "4": 21, "5": 20, "6": 21, "8": 21}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(7,1,'2026-12-21 15:48:01.747197','stage','101',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(8,1,'2026-12-21 15:48:01.747224','stage','102',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(9,1,'2026-12-21 15:48:01.747234','stage','103',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(10,1,'2026-12-21 15:48:01.747241','stage','104',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(11,1,'2026-12-21 15:48:01.747248','stage','105',1,'pattern 1: written and read back',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(12,1,'2026-12-21 15:48:01.782880','activate','101',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(13,1,'2026-12-21 15:48:01.782902','activate','102',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(14,1,'2026-12-21 15:48:01.782910','activate','103',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(15,1,'2026-12-21 15:48:01.782917','activate','104',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(16,1,'2026-12-21 15:48:01.782923','activate','105',1,'pattern 1',NULL,'{"command": 1}');
INSERT INTO "deployment_steps" VALUES(17,1,'2026-12-21 15:48:01.783187','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(18,1,'2026-12-21 15:48:03.630798','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(19,2,'2026-12-21 15:48:05.663418','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(20,2,'2026-12-21 15:48:05.878524','check','101',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 100, "offset": 0, "splits": {"1": 16, "2": 54, "4": 30, "5": 13, "6": 57, "8": 30}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(21,2,'2026-12-21 15:48:05.878582','check','102',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 100, "offset": 45, "splits": {"1": 16, "2": 52, "4": 32, "5": 13, "6": 55, "8": 32}, "coordinated": [2, 6], "sequence": [[2, 1, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(22,2,'2026-12-21 15:48:05.878616','check','103',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 100, "offset": 42, "splits": {"2": 72, "4": 28, "6": 72, "8": 28}, "coordinated": [2, 6], "sequence": [[2, 4], [6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(23,2,'2026-12-21 15:48:05.878697','check','104',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 100, "offset": 98, "splits": {"1": 16, "2": 54, "4": 30, "5": 13, "6": 57, "8": 30}, "coordinated": [2, 6], "sequence": [[1, 2, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(24,2,'2026-12-21 15:48:05.878737','check','105',1,'ready',NULL,'{"command": 2, "before": 1, "values_before": {"cycle": 100, "offset": 52, "splits": {"1": 16, "2": 50, "4": 34, "5": 13, "6": 53, "8": 34}, "coordinated": [2, 6], "sequence": [[2, 1, 4], [5, 6, 8]]}}');
INSERT INTO "deployment_steps" VALUES(25,2,'2026-12-21 15:48:05.892254','stage','101',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(26,2,'2026-12-21 15:48:05.892274','stage','102',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(27,2,'2026-12-21 15:48:05.892281','stage','103',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(28,2,'2026-12-21 15:48:05.892287','stage','104',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(29,2,'2026-12-21 15:48:05.892292','stage','105',1,'pattern 2: written and read back',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(30,2,'2026-12-21 15:48:05.923178','activate','101',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(31,2,'2026-12-21 15:48:05.923203','activate','102',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(32,2,'2026-12-21 15:48:05.923210','activate','103',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(33,2,'2026-12-21 15:48:05.923217','activate','104',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(34,2,'2026-12-21 15:48:05.923223','activate','105',1,'pattern 2',NULL,'{"command": 2}');
INSERT INTO "deployment_steps" VALUES(35,2,'2026-12-21 15:48:05.923505','activate',NULL,1,'every controller took the command','commanded',NULL);
INSERT INTO "deployment_steps" VALUES(36,2,'2026-12-21 15:48:07.690104','confirm',NULL,1,'every controller is in step','confirmed',NULL);
INSERT INTO "deployment_steps" VALUES(37,3,'2026-12-21 15:48:13.419353','record',NULL,1,'recorded before the first write','pending',NULL);
INSERT INTO "deployment_steps" VALUES(38,3,'2026-12-21 15:48:17.633199','check','Depot St & 1st Ave',0,'unreachable (no answer from 127.0.0.1:16101 (waited 2 s). Check the link, the port, the SNMP version and the credentials)',NULL,'{"command": null, "before": null, "values_before": null}');
INSERT INTO "deployment_steps" VALUES(39,3,'2026-12-21 15:48:17.633228','check','Depot St & 5th Ave',0,'unreachable (no answer from 127.0.0.1:16102 (waited 2 s). Check the link, the port, the SNMP version and the credentials)',NULL,'{"command": null, "before": null, "values_before": null}');
INSERT INTO "deployment_steps" VALUES(40,3,'2026-12-21 15:48:17.633234','check','Depot St & 9th Ave',0,'unreachable (no connection at 127.0.0.1:15021. Check the link, the port, the unit and the framing)',NULL,'{"command": null, "before": null, "values_before": null}');
INSERT INTO "deployment_steps" VALUES(41,3,'2026-12-21 15:48:17.633241','check','Depot St & 12th Ave',0,'unreachable (no connection at 127.0.0.1:15022. Check the link, the port, the unit and the framing)',NULL,'{"command": null, "before": null, "values_before": null}');
INSERT INTO "deployment_steps" VALUES(42,3,'2026-12-21 15:48:17.633288','check',NULL,0,'Depot St & 1st Ave: unreachable (no answer from 127.0.0.1:16101 (waited 2 s). Check the link, the port, the SNMP version and the credentials). Depot St & 5th Ave: unreachable (no answer from 127.0.0.1:16102 (waited 2 s). Check the link, the port, the SNMP version and the credentials). Depot St & 9th Ave: unreachable (no connection at 127.0.0.1:15021. Check the link, the port, the unit and the framing). Depot St & 12th Ave: unreachable (no connection at 127.0.0.1:15022. Check the link, the port, the unit and the framing)','refused',NULL);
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
INSERT INTO "deployments" VALUES(1,1,1,NULL,'2026-12-21 15:48:01.455646','pm','push','operator1','incident on Canal St',NULL,'2026-12-21 16:18:01.449906',NULL,'{"corridor":"Juniper Avenue","plan":"pm","method":"band","cycle":100,"band":{"outbound":25.27,"inbound":39.27},"band_start":{"outbound":22.81,"inbound":73.23},"signals":[{"id":"101","name":"Juniper Ave & Canal St","controller":"101","cycle":100,"offset":0,"splits":{"1":16,"2":54,"4":30,"5":13,"6":57,"8":30},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[3,48.5]],"inbound":[[0,51.5]]},{"id":"102","name":"Juniper Ave & Market St","controller":"102","cycle":100,"offset":45,"splits":{"1":16,"2":52,"4":32,"5":13,"6":55,"8":32},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[45,46.5]],"inbound":[[58,49.5]]},{"id":"103","name":"Juniper Ave & School Ln","controller":"103","cycle":100,"offset":42,"splits":{"2":72,"4":28,"6":72,"8":28},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[44,64.5]],"inbound":[[42,66.5]]},{"id":"104","name":"Juniper Ave & Foundry Rd","controller":"104","cycle":100,"offset":98,"splits":{"1":16,"2":54,"4":30,"5":13,"6":57,"8":30},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[1,48.5]],"inbound":[[98,51.5]]},{"id":"105","name":"Juniper Ave & Ridge Blvd","controller":"105","cycle":100,"offset":52,"splits":{"1":16,"2":50,"4":34,"5":13,"6":53,"8":34},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[52,44.5]],"inbound":[[65,47.5]]}],"links":[{"start":"101","end":"102","outbound":40.79,"inbound":41.79},{"start":"102","end":"103","outbound":37.36,"inbound":39.36},{"start":"103","end":"104","outbound":47.44,"inbound":47.44},{"start":"104","end":"105","outbound":26.33,"inbound":43.33}],"limits":{"outbound":["103","105"],"inbound":["103","105"]},"sequence_changes":[{"controller":"102","name":"Juniper Ave & Market St","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]},{"controller":"105","name":"Juniper Ave & Ridge Blvd","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]}],"ideal":{"cycle":100,"outbound":25.41,"inbound":39.13},"optimum":null,"ratio":1.54,"breaks":[],"prediction":{"before":null,"after":{"delay":53.57,"stops":6634.31,"delay_per_vehicle":38.84,"stops_per_vehicle":1.34}},"warnings":[]}');
INSERT INTO "deployments" VALUES(2,1,1,1,'2026-12-21 15:48:05.663418','am','push','operator1','détour',NULL,NULL,NULL,'{"corridor":"Juniper Avenue","plan":"am","method":"band","cycle":90,"band":{"outbound":36.36,"inbound":24.36},"band_start":{"outbound":28.71,"inbound":88.23},"signals":[{"id":"101","name":"Juniper Ave & Canal St","controller":"101","cycle":90,"offset":22,"splits":{"1":12,"2":50,"4":28,"5":14,"6":48,"8":28},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6],"outbound":[[22,44.5]],"inbound":[[24,42.5]]},{"id":"102","name":"Juniper Ave & Market St","controller":"102","cycle":90,"offset":63,"splits":{"1":12,"2":48,"4":30,"5":14,"6":46,"8":30},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[63,42.5]],"inbound":[[77,40.5]]},{"id":"103","name":"Juniper Ave & School Ln","controller":"103","cycle":90,"offset":67,"splits":{"2":64,"4":26,"6":64,"8":26},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[69,56.5]],"inbound":[[67,58.5]]},{"id":"104","name":"Juniper Ave & Foundry Rd","controller":"104","cycle":90,"offset":20,"splits":{"1":12,"2":50,"4":28,"5":14,"6":48,"8":28},"sequence":[[1,2,4],[6,5,8]],"coordinated":[2,6],"outbound":[[32,44.5]],"inbound":[[20,42.5]]},{"id":"105","name":"Juniper Ave & Ridge Blvd","controller":"105","cycle":90,"offset":67,"splits":{"1":12,"2":46,"4":32,"5":14,"6":44,"8":32},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6],"outbound":[[67,40.5]],"inbound":[[81,38.5]]}],"links":[{"start":"101","end":"102","outbound":37.79,"inbound":37.79},{"start":"102","end":"103","outbound":36.36,"inbound":24.36},{"start":"103","end":"104","outbound":43.44,"inbound":35.44},{"start":"104","end":"105","outbound":38.33,"inbound":38.33}],"limits":{"outbound":["102","103"],"inbound":["102","103"]},"sequence_changes":[{"controller":"102","name":"Juniper Ave & Market St","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]},{"controller":"104","name":"Juniper Ave & Foundry Rd","before":[[1,2,4],[5,6,8]],"after":[[1,2,4],[6,5,8]],"description":"phase 6 before 5","yellow_traps":[]},{"controller":"105","name":"Juniper Ave & Ridge Blvd","before":[[1,2,4],[5,6,8]],"after":[[2,1,4],[5,6,8]],"description":"phase 2 before 1","yellow_traps":[]}],"ideal":{"cycle":90,"outbound":36.58,"inbound":24.14},"optimum":null,"ratio":0.66,"breaks":[],"prediction":{"before":{"delay":53.32,"stops":6516.09,"delay_per_vehicle":40.15,"stops_per_vehicle":1.36},"after":{"delay":47.76,"stops":6001.3,"delay_per_vehicle":35.97,"stops_per_vehicle":1.26}},"warnings":[]}');
INSERT INTO "deployments" VALUES(3,2,2,NULL,'2026-12-21 15:48:13.419353','peak','push','operator1','',NULL,'2026-12-21 17:48:13.410931',NULL,'{"corridor":"Depot Street","plan":"peak","method":"band","cycle":79,"band":{"outbound":38,"inbound":37.5},"band_start":{"outbound":3.5,"inbound":44.59},"signals":[{"id":"Depot St & 1st Ave","name":"Depot St & 1st Ave","controller":"Depot St & 1st Ave","cycle":79,"offset":0,"splits":{"2":47,"4":32,"6":47,"8":32},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[0,42]],"inbound":[[0,42]]},{"id":"Depot St & 5th Ave","name":"Depot St & 5th Ave","controller":"Depot St & 5th Ave","cycle":79,"offset":41,"splits":{"2":43,"4":36,"6":43,"8":36},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[41,38]],"inbound":[[41,38]]},{"id":"Depot St & 9th Ave","name":"Depot St & 9th Ave","controller":"Depot St & 9th Ave","cycle":79,"offset":78,"splits":{"2":47,"4":32,"6":47,"8":32},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[78,42]],"inbound":[[78,42]]},{"id":"Depot St & 12th Ave","name":"Depot St & 12th Ave","controller":"Depot St & 12th Ave","cycle":79,"offset":37,"splits":{"2":51,"4":28,"6":51,"8":28},"sequence":[[2,4],[6,8]],"coordinated":[2,6],"outbound":[[37,46]],"inbound":[[37,46]]}],"links":[{"start":"Depot St & 1st Ave","end":"Depot St & 5th Ave","outbound":38,"inbound":37.5},{"start":"Depot St & 5th Ave","end":"Depot St & 9th Ave","outbound":38,"inbound":38},{"start":"Depot St & 9th Ave","end":"Depot St & 12th Ave","outbound":39,"inbound":40}],"limits":{"outbound":["Depot St & 5th Ave"],"inbound":["Depot St & 1st Ave","Depot St & 5th Ave"]},"sequence_changes":[],"ideal":{"cycle":79,"outbound":38.42,"inbound":38.43},"optimum":null,"ratio":1,"breaks":[],"prediction":null,"warnings":[]}');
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
INSERT INTO "movements" VALUES(1,0,'101','EBL','outbound','left','left','[5]','[2]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,1,'101','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,2,'101','EBR','outbound','right','right','[2]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,3,'101','WBL','inbound','right','left','[1]','[6]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,4,'101','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,5,'101','WBR','inbound','left','right','[6]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,6,'101','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,7,'101','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,8,'101','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,9,'101','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,10,'102','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,11,'102','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,12,'102','EBR','outbound','right','right','[2]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,13,'102','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,14,'102','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,15,'102','WBR','inbound','left','right','[6]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,16,'102','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,17,'102','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,18,'102','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,19,'102','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,20,'103','EBL','outbound','left','left','[]','[2]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,21,'103','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,22,'103','EBR','outbound','right','right','[2]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,23,'103','WBL','inbound','right','left','[]','[6]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,24,'103','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,25,'103','WBR','inbound','left','right','[6]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,26,'103','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,27,'103','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,28,'103','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,29,'103','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,30,'104','EBL','outbound','left','left','[5]','[2]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,31,'104','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,32,'104','EBR','outbound','right','right','[2]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,33,'104','WBL','inbound','right','left','[1]','[6]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,34,'104','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,35,'104','WBR','inbound','left','right','[6]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,36,'104','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,37,'104','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,38,'104','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,39,'104','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,40,'105','EBL','outbound','left','left','[5]','[]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,41,'105','EBT','outbound','outbound','through','[2]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,42,'105','EBR','outbound','right','right','[2]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,43,'105','WBL','inbound','right','left','[1]','[]',0,1,NULL,NULL,54.864);
INSERT INTO "movements" VALUES(1,44,'105','WBT','inbound','inbound','through','[6]','[]',0,2,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,45,'105','WBR','inbound','left','right','[6]','[]',0,0,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,46,'105','SBL','left','outbound','left','[]','[4]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,47,'105','SBT','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,48,'105','NBL','right','inbound','left','[]','[8]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(1,49,'105','NBT','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,0,'Depot St & 1st Ave','outbound','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,1,'Depot St & 1st Ave','inbound','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,2,'Depot St & 1st Ave','from left','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,3,'Depot St & 1st Ave','from right','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,4,'Depot St & 5th Ave','outbound','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,5,'Depot St & 5th Ave','inbound','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,6,'Depot St & 5th Ave','from left','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,7,'Depot St & 5th Ave','from right','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,8,'Depot St & 9th Ave','outbound','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,9,'Depot St & 9th Ave','inbound','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,10,'Depot St & 9th Ave','from left','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,11,'Depot St & 9th Ave','from right','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,12,'Depot St & 12th Ave','outbound','outbound','outbound','through','[2]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,13,'Depot St & 12th Ave','inbound','inbound','inbound','through','[6]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,14,'Depot St & 12th Ave','from left','left','right','through','[4]','[]',0,1,NULL,NULL,NULL);
INSERT INTO "movements" VALUES(2,15,'Depot St & 12th Ave','from right','right','left','through','[8]','[]',0,1,NULL,NULL,NULL);
CREATE TABLE observations (
	corridor_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	controllers TEXT NOT NULL, 
	CONSTRAINT pk_observations PRIMARY KEY (corridor_id), 
	CONSTRAINT fk_observations_corridor_id FOREIGN KEY(corridor_id) REFERENCES corridors (id)
);
INSERT INTO "observations" VALUES(1,'2026-12-21 15:48:20.297461','[{"controller":"101","name":"Juniper Ave & Canal St","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":22.0,"splits":{"1":12.0,"2":50.0,"4":28.0,"5":14.0,"6":48.0,"8":28.0},"sequence":[[1,2,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"102","name":"Juniper Ave & Market St","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":63.0,"splits":{"1":12.0,"2":48.0,"4":30.0,"5":14.0,"6":46.0,"8":30.0},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"103","name":"Juniper Ave & School Ln","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":67.0,"splits":{"2":64.0,"4":26.0,"6":64.0,"8":26.0},"sequence":[[2,4],[6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"104","name":"Juniper Ave & Foundry Rd","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":20.0,"splits":{"1":12.0,"2":50.0,"4":28.0,"5":14.0,"6":48.0,"8":28.0},"sequence":[[1,2,4],[6,5,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"105","name":"Juniper Ave & Ridge Blvd","condition":"in_step","detail":"","pattern":2,"drift":0.0,"values":{"cycle":90.0,"offset":67.0,"splits":{"1":12.0,"2":46.0,"4":32.0,"5":14.0,"6":44.0,"8":32.0},"sequence":[[2,1,4],[5,6,8]],"coordinated":[2,6]},"deployment_id":2,"edited":false,"on_plan":true,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0}]');
INSERT INTO "observations" VALUES(2,'2026-12-21 15:48:20.022691','[{"controller":"Depot St & 1st Ave","name":"Depot St & 1st Ave","condition":"unreachable","detail":"no answer from 127.0.0.1:16101 (waited 2 s). Check the link, the port, the SNMP version and the credentials","pattern":null,"drift":null,"values":null,"deployment_id":null,"edited":false,"on_plan":false,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"Depot St & 5th Ave","name":"Depot St & 5th Ave","condition":"unreachable","detail":"no answer from 127.0.0.1:16102 (waited 2 s). Check the link, the port, the SNMP version and the credentials","pattern":null,"drift":null,"values":null,"deployment_id":null,"edited":false,"on_plan":false,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"Depot St & 9th Ave","name":"Depot St & 9th Ave","condition":"unreachable","detail":"no connection at 127.0.0.1:15021. Check the link, the port, the unit and the framing","pattern":null,"drift":null,"values":null,"deployment_id":null,"edited":false,"on_plan":false,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0},{"controller":"Depot St & 12th Ave","name":"Depot St & 12th Ave","condition":"unreachable","detail":"no connection at 127.0.0.1:15022. Check the link, the port, the unit and the framing","pattern":null,"drift":null,"values":null,"deployment_id":null,"edited":false,"on_plan":false,"rejected":false,"drifting":false,"preempted_for":0.0,"moving_for":0.0}]');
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
INSERT INTO "outbox" VALUES(1,1,'opened');
INSERT INTO "outbox" VALUES(2,2,'opened');
INSERT INTO "outbox" VALUES(3,3,'opened');
INSERT INTO "outbox" VALUES(4,4,'opened');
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
INSERT INTO "phases" VALUES(1,0,'101',1,1,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,1,'101',2,1,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,2,'101',4,1,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,3,'101',5,2,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,4,'101',6,2,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,5,'101',8,2,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,6,'102',1,1,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,7,'102',2,1,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,8,'102',4,1,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,9,'102',5,2,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,10,'102',6,2,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,11,'102',8,2,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,12,'103',2,1,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,13,'103',4,1,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,14,'103',6,2,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,15,'103',8,2,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,16,'104',1,1,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,17,'104',2,1,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,18,'104',4,1,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,19,'104',5,2,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,20,'104',6,2,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,21,'104',8,2,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,22,'105',1,1,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,23,'105',2,1,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,24,'105',4,1,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(1,25,'105',5,2,1,5.0,3.0,1.5,0.0,0.0);
INSERT INTO "phases" VALUES(1,26,'105',6,2,1,12.0,4.0,1.5,7.0,12.0);
INSERT INTO "phases" VALUES(1,27,'105',8,2,2,8.0,3.5,2.0,5.0,15.0);
INSERT INTO "phases" VALUES(2,0,'Depot St & 1st Ave',2,1,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,1,'Depot St & 1st Ave',4,1,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,2,'Depot St & 1st Ave',6,2,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,3,'Depot St & 1st Ave',8,2,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,4,'Depot St & 5th Ave',2,1,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,5,'Depot St & 5th Ave',4,1,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,6,'Depot St & 5th Ave',6,2,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,7,'Depot St & 5th Ave',8,2,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,8,'Depot St & 9th Ave',2,1,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,9,'Depot St & 9th Ave',4,1,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,10,'Depot St & 9th Ave',6,2,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,11,'Depot St & 9th Ave',8,2,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,12,'Depot St & 12th Ave',2,1,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,13,'Depot St & 12th Ave',4,1,2,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,14,'Depot St & 12th Ave',6,2,1,5.0,5.0,0.0,0.0,0.0);
INSERT INTO "phases" VALUES(2,15,'Depot St & 12th Ave',8,2,2,5.0,5.0,0.0,0.0,0.0);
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
INSERT INTO "plans" VALUES(1,0,'am',90,90,'band','safe',NULL,NULL);
INSERT INTO "plans" VALUES(1,1,'pm',100,100,'band','safe',NULL,NULL);
INSERT INTO "plans" VALUES(2,0,'peak',70,100,'band','fixed',NULL,NULL);
INSERT INTO "plans" VALUES(2,1,'off-peak',60,80,'band','fixed',NULL,NULL);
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
INSERT INTO "programmes" VALUES(1,0,'am','101','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,0.0);
INSERT INTO "programmes" VALUES(1,1,'am','102','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,45.0);
INSERT INTO "programmes" VALUES(1,2,'am','103','[[2, 4], [6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,20.0);
INSERT INTO "programmes" VALUES(1,3,'am','104','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,60.0);
INSERT INTO "programmes" VALUES(1,4,'am','105','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,90.0,10.0);
INSERT INTO "programmes" VALUES(1,5,'pm','101','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,100.0,0.0);
INSERT INTO "programmes" VALUES(1,6,'pm','102','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,100.0,30.0);
INSERT INTO "programmes" VALUES(1,7,'pm','103','[[2, 4], [6, 8]]','[2, 6]','[]',0.0,0,0,0,100.0,75.0);
INSERT INTO "programmes" VALUES(1,8,'pm','104','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,100.0,20.0);
INSERT INTO "programmes" VALUES(1,9,'pm','105','[[1, 2, 4], [5, 6, 8]]','[2, 6]','[]',0.0,0,0,0,100.0,65.0);
INSERT INTO "programmes" VALUES(2,0,'peak','Depot St & 1st Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,1,'peak','Depot St & 5th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,2,'peak','Depot St & 9th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,3,'peak','Depot St & 12th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,4,'off-peak','Depot St & 1st Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,5,'off-peak','Depot St & 5th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,6,'off-peak','Depot St & 9th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
INSERT INTO "programmes" VALUES(2,7,'off-peak','Depot St & 12th Ave','[[2, 4], [6, 8]]','[2, 6]','[]',5.0,0,0,0,NULL,NULL);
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
INSERT INTO "revisions" VALUES(1,1,1,'2026-12-21 15:47:56.078069','operator1','long-form.toml','us',15.6464,'America/Denver','US','CO');
INSERT INTO "revisions" VALUES(2,2,1,'2026-12-21 15:47:59.241805','operator1','field-controllers.toml','us',13.4112,'America/Denver',NULL,NULL);
CREATE TABLE schedule_entries (
	revision_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	days JSON NOT NULL, 
	at TIME NOT NULL, 
	"plan" TEXT NOT NULL, 
	CONSTRAINT pk_schedule_entries PRIMARY KEY (revision_id, position), 
	CONSTRAINT fk_schedule_entries_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id)
);
INSERT INTO "schedule_entries" VALUES(1,0,'[0, 1, 2, 3, 4]','06:00:00.000000','am');
INSERT INTO "schedule_entries" VALUES(1,1,'[0, 1, 2, 3, 4]','14:30:00.000000','pm');
INSERT INTO "schedule_entries" VALUES(1,2,'[5, 6, 7]','10:00:00.000000','pm');
INSERT INTO "schedule_entries" VALUES(1,3,'[0, 1, 2, 3, 4, 5, 6, 7]','21:30:00.000000','free');
INSERT INTO "schedule_entries" VALUES(2,0,'[0, 1, 2, 3, 4]','06:30:00.000000','peak');
INSERT INTO "schedule_entries" VALUES(2,1,'[0, 1, 2, 3, 4, 5, 6]','09:30:00.000000','off-peak');
INSERT INTO "schedule_entries" VALUES(2,2,'[0, 1, 2, 3, 4, 5, 6]','22:00:00.000000','local');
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
INSERT INTO "schedule_exceptions" VALUES(1,0,'night market','pm','21:30:00.000000','00:30:00.000000','[]','[4]','[-1]','[6, 7, 8]','[]',NULL,NULL);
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
INSERT INTO "signals" VALUES(1,0,'101','Juniper Ave & Canal St','101',0.0,0.0,0,NULL,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(1,1,'102','Juniper Ave & Market St','102',0.0,0.0,0,536.448,15.6464,536.448,15.6464);
INSERT INTO "signals" VALUES(1,2,'103','Juniper Ave & School Ln','103',2.0,0.0,0,350.52,13.4112,350.52,13.4112);
INSERT INTO "signals" VALUES(1,3,'104','Juniper Ave & Foundry Rd','104',0.0,0.0,1,624.84,15.6464,624.84,15.6464);
INSERT INTO "signals" VALUES(1,4,'105','Juniper Ave & Ridge Blvd','105',0.0,0.0,0,451.104,15.6464,451.104,15.6464);
INSERT INTO "signals" VALUES(2,0,'Depot St & 1st Ave','Depot St & 1st Ave','Depot St & 1st Ave',0.0,0.0,0,NULL,NULL,NULL,NULL);
INSERT INTO "signals" VALUES(2,1,'Depot St & 5th Ave','Depot St & 5th Ave','Depot St & 5th Ave',0.0,0.0,0,502.92,13.4112,502.92,13.4112);
INSERT INTO "signals" VALUES(2,2,'Depot St & 9th Ave','Depot St & 9th Ave','Depot St & 9th Ave',0.0,0.0,0,548.64,13.4112,548.64,13.4112);
INSERT INTO "signals" VALUES(2,3,'Depot St & 12th Ave','Depot St & 12th Ave','Depot St & 12th Ave',0.0,0.0,0,469.392,13.4112,469.392,13.4112);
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
INSERT INTO "splits" VALUES(1,0,'am','101',1,12.0);
INSERT INTO "splits" VALUES(1,1,'am','101',2,50.0);
INSERT INTO "splits" VALUES(1,2,'am','101',4,28.0);
INSERT INTO "splits" VALUES(1,3,'am','101',5,14.0);
INSERT INTO "splits" VALUES(1,4,'am','101',6,48.0);
INSERT INTO "splits" VALUES(1,5,'am','101',8,28.0);
INSERT INTO "splits" VALUES(1,6,'am','102',1,12.0);
INSERT INTO "splits" VALUES(1,7,'am','102',2,48.0);
INSERT INTO "splits" VALUES(1,8,'am','102',4,30.0);
INSERT INTO "splits" VALUES(1,9,'am','102',5,14.0);
INSERT INTO "splits" VALUES(1,10,'am','102',6,46.0);
INSERT INTO "splits" VALUES(1,11,'am','102',8,30.0);
INSERT INTO "splits" VALUES(1,12,'am','103',2,64.0);
INSERT INTO "splits" VALUES(1,13,'am','103',4,26.0);
INSERT INTO "splits" VALUES(1,14,'am','103',6,64.0);
INSERT INTO "splits" VALUES(1,15,'am','103',8,26.0);
INSERT INTO "splits" VALUES(1,16,'am','104',1,12.0);
INSERT INTO "splits" VALUES(1,17,'am','104',2,50.0);
INSERT INTO "splits" VALUES(1,18,'am','104',4,28.0);
INSERT INTO "splits" VALUES(1,19,'am','104',5,14.0);
INSERT INTO "splits" VALUES(1,20,'am','104',6,48.0);
INSERT INTO "splits" VALUES(1,21,'am','104',8,28.0);
INSERT INTO "splits" VALUES(1,22,'am','105',1,12.0);
INSERT INTO "splits" VALUES(1,23,'am','105',2,46.0);
INSERT INTO "splits" VALUES(1,24,'am','105',4,32.0);
INSERT INTO "splits" VALUES(1,25,'am','105',5,14.0);
INSERT INTO "splits" VALUES(1,26,'am','105',6,44.0);
INSERT INTO "splits" VALUES(1,27,'am','105',8,32.0);
INSERT INTO "splits" VALUES(1,28,'pm','101',1,16.0);
INSERT INTO "splits" VALUES(1,29,'pm','101',2,54.0);
INSERT INTO "splits" VALUES(1,30,'pm','101',4,30.0);
INSERT INTO "splits" VALUES(1,31,'pm','101',5,13.0);
INSERT INTO "splits" VALUES(1,32,'pm','101',6,57.0);
INSERT INTO "splits" VALUES(1,33,'pm','101',8,30.0);
INSERT INTO "splits" VALUES(1,34,'pm','102',1,16.0);
INSERT INTO "splits" VALUES(1,35,'pm','102',2,52.0);
INSERT INTO "splits" VALUES(1,36,'pm','102',4,32.0);
INSERT INTO "splits" VALUES(1,37,'pm','102',5,13.0);
INSERT INTO "splits" VALUES(1,38,'pm','102',6,55.0);
INSERT INTO "splits" VALUES(1,39,'pm','102',8,32.0);
INSERT INTO "splits" VALUES(1,40,'pm','103',2,72.0);
INSERT INTO "splits" VALUES(1,41,'pm','103',4,28.0);
INSERT INTO "splits" VALUES(1,42,'pm','103',6,72.0);
INSERT INTO "splits" VALUES(1,43,'pm','103',8,28.0);
INSERT INTO "splits" VALUES(1,44,'pm','104',1,16.0);
INSERT INTO "splits" VALUES(1,45,'pm','104',2,54.0);
INSERT INTO "splits" VALUES(1,46,'pm','104',4,30.0);
INSERT INTO "splits" VALUES(1,47,'pm','104',5,13.0);
INSERT INTO "splits" VALUES(1,48,'pm','104',6,57.0);
INSERT INTO "splits" VALUES(1,49,'pm','104',8,30.0);
INSERT INTO "splits" VALUES(1,50,'pm','105',1,16.0);
INSERT INTO "splits" VALUES(1,51,'pm','105',2,50.0);
INSERT INTO "splits" VALUES(1,52,'pm','105',4,34.0);
INSERT INTO "splits" VALUES(1,53,'pm','105',5,13.0);
INSERT INTO "splits" VALUES(1,54,'pm','105',6,53.0);
INSERT INTO "splits" VALUES(1,55,'pm','105',8,34.0);
INSERT INTO "splits" VALUES(2,0,'peak','Depot St & 1st Ave',2,60.0);
INSERT INTO "splits" VALUES(2,1,'peak','Depot St & 1st Ave',4,40.0);
INSERT INTO "splits" VALUES(2,2,'peak','Depot St & 1st Ave',6,60.0);
INSERT INTO "splits" VALUES(2,3,'peak','Depot St & 1st Ave',8,40.0);
INSERT INTO "splits" VALUES(2,4,'peak','Depot St & 5th Ave',2,55.0);
INSERT INTO "splits" VALUES(2,5,'peak','Depot St & 5th Ave',4,45.0);
INSERT INTO "splits" VALUES(2,6,'peak','Depot St & 5th Ave',6,55.0);
INSERT INTO "splits" VALUES(2,7,'peak','Depot St & 5th Ave',8,45.0);
INSERT INTO "splits" VALUES(2,8,'peak','Depot St & 9th Ave',2,60.0);
INSERT INTO "splits" VALUES(2,9,'peak','Depot St & 9th Ave',4,40.0);
INSERT INTO "splits" VALUES(2,10,'peak','Depot St & 9th Ave',6,60.0);
INSERT INTO "splits" VALUES(2,11,'peak','Depot St & 9th Ave',8,40.0);
INSERT INTO "splits" VALUES(2,12,'peak','Depot St & 12th Ave',2,65.0);
INSERT INTO "splits" VALUES(2,13,'peak','Depot St & 12th Ave',4,35.0);
INSERT INTO "splits" VALUES(2,14,'peak','Depot St & 12th Ave',6,65.0);
INSERT INTO "splits" VALUES(2,15,'peak','Depot St & 12th Ave',8,35.0);
INSERT INTO "splits" VALUES(2,16,'off-peak','Depot St & 1st Ave',2,55.0);
INSERT INTO "splits" VALUES(2,17,'off-peak','Depot St & 1st Ave',4,45.0);
INSERT INTO "splits" VALUES(2,18,'off-peak','Depot St & 1st Ave',6,55.0);
INSERT INTO "splits" VALUES(2,19,'off-peak','Depot St & 1st Ave',8,45.0);
INSERT INTO "splits" VALUES(2,20,'off-peak','Depot St & 5th Ave',2,50.0);
INSERT INTO "splits" VALUES(2,21,'off-peak','Depot St & 5th Ave',4,50.0);
INSERT INTO "splits" VALUES(2,22,'off-peak','Depot St & 5th Ave',6,50.0);
INSERT INTO "splits" VALUES(2,23,'off-peak','Depot St & 5th Ave',8,50.0);
INSERT INTO "splits" VALUES(2,24,'off-peak','Depot St & 9th Ave',2,55.0);
INSERT INTO "splits" VALUES(2,25,'off-peak','Depot St & 9th Ave',4,45.0);
INSERT INTO "splits" VALUES(2,26,'off-peak','Depot St & 9th Ave',6,55.0);
INSERT INTO "splits" VALUES(2,27,'off-peak','Depot St & 9th Ave',8,45.0);
INSERT INTO "splits" VALUES(2,28,'off-peak','Depot St & 12th Ave',2,60.0);
INSERT INTO "splits" VALUES(2,29,'off-peak','Depot St & 12th Ave',4,40.0);
INSERT INTO "splits" VALUES(2,30,'off-peak','Depot St & 12th Ave',6,60.0);
INSERT INTO "splits" VALUES(2,31,'off-peak','Depot St & 12th Ave',8,40.0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	password_hash TEXT, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_name UNIQUE (name)
);
INSERT INTO "users" VALUES(1,'operator1','operator','$argon2id$v=19$m=65536,t=3,p=4$8iw49VAEFdClYZvqnqm9tw$DvQVg2ZsRmELoTAaWp1I2gC32GePE3diFIN/1icA1Kg','2026-12-21 15:48:29.832179');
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
INSERT INTO "volumes" VALUES(1,0,'am','101','EBL',75.0);
INSERT INTO "volumes" VALUES(1,1,'am','101','EBR',50.0);
INSERT INTO "volumes" VALUES(1,2,'am','101','EBT',980.0);
INSERT INTO "volumes" VALUES(1,3,'am','101','NBL',65.0);
INSERT INTO "volumes" VALUES(1,4,'am','101','NBT',190.0);
INSERT INTO "volumes" VALUES(1,5,'am','101','SBL',70.0);
INSERT INTO "volumes" VALUES(1,6,'am','101','SBT',210.0);
INSERT INTO "volumes" VALUES(1,7,'am','101','WBL',50.0);
INSERT INTO "volumes" VALUES(1,8,'am','101','WBR',45.0);
INSERT INTO "volumes" VALUES(1,9,'am','101','WBT',650.0);
INSERT INTO "volumes" VALUES(1,10,'am','102','EBL',90.0);
INSERT INTO "volumes" VALUES(1,11,'am','102','EBR',60.0);
INSERT INTO "volumes" VALUES(1,12,'am','102','EBT',950.0);
INSERT INTO "volumes" VALUES(1,13,'am','102','NBL',80.0);
INSERT INTO "volumes" VALUES(1,14,'am','102','NBT',230.0);
INSERT INTO "volumes" VALUES(1,15,'am','102','SBL',85.0);
INSERT INTO "volumes" VALUES(1,16,'am','102','SBT',250.0);
INSERT INTO "volumes" VALUES(1,17,'am','102','WBL',60.0);
INSERT INTO "volumes" VALUES(1,18,'am','102','WBR',55.0);
INSERT INTO "volumes" VALUES(1,19,'am','102','WBT',620.0);
INSERT INTO "volumes" VALUES(1,20,'am','103','EBL',40.0);
INSERT INTO "volumes" VALUES(1,21,'am','103','EBR',25.0);
INSERT INTO "volumes" VALUES(1,22,'am','103','EBT',1010.0);
INSERT INTO "volumes" VALUES(1,23,'am','103','NBL',30.0);
INSERT INTO "volumes" VALUES(1,24,'am','103','NBT',95.0);
INSERT INTO "volumes" VALUES(1,25,'am','103','SBL',35.0);
INSERT INTO "volumes" VALUES(1,26,'am','103','SBT',105.0);
INSERT INTO "volumes" VALUES(1,27,'am','103','WBL',25.0);
INSERT INTO "volumes" VALUES(1,28,'am','103','WBR',20.0);
INSERT INTO "volumes" VALUES(1,29,'am','103','WBT',680.0);
INSERT INTO "volumes" VALUES(1,30,'am','104','EBL',70.0);
INSERT INTO "volumes" VALUES(1,31,'am','104','EBR',45.0);
INSERT INTO "volumes" VALUES(1,32,'am','104','EBT',980.0);
INSERT INTO "volumes" VALUES(1,33,'am','104','NBL',60.0);
INSERT INTO "volumes" VALUES(1,34,'am','104','NBT',170.0);
INSERT INTO "volumes" VALUES(1,35,'am','104','SBL',65.0);
INSERT INTO "volumes" VALUES(1,36,'am','104','SBT',190.0);
INSERT INTO "volumes" VALUES(1,37,'am','104','WBL',45.0);
INSERT INTO "volumes" VALUES(1,38,'am','104','WBR',40.0);
INSERT INTO "volumes" VALUES(1,39,'am','104','WBT',640.0);
INSERT INTO "volumes" VALUES(1,40,'am','105','EBL',100.0);
INSERT INTO "volumes" VALUES(1,41,'am','105','EBR',65.0);
INSERT INTO "volumes" VALUES(1,42,'am','105','EBT',930.0);
INSERT INTO "volumes" VALUES(1,43,'am','105','NBL',85.0);
INSERT INTO "volumes" VALUES(1,44,'am','105','NBT',245.0);
INSERT INTO "volumes" VALUES(1,45,'am','105','SBL',90.0);
INSERT INTO "volumes" VALUES(1,46,'am','105','SBT',275.0);
INSERT INTO "volumes" VALUES(1,47,'am','105','WBL',65.0);
INSERT INTO "volumes" VALUES(1,48,'am','105','WBR',60.0);
INSERT INTO "volumes" VALUES(1,49,'am','105','WBT',610.0);
INSERT INTO "volumes" VALUES(1,50,'pm','101','EBL',55.0);
INSERT INTO "volumes" VALUES(1,51,'pm','101','EBR',50.0);
INSERT INTO "volumes" VALUES(1,52,'pm','101','EBT',700.0);
INSERT INTO "volumes" VALUES(1,53,'pm','101','NBL',65.0);
INSERT INTO "volumes" VALUES(1,54,'pm','101','NBT',190.0);
INSERT INTO "volumes" VALUES(1,55,'pm','101','SBL',70.0);
INSERT INTO "volumes" VALUES(1,56,'pm','101','SBT',210.0);
INSERT INTO "volumes" VALUES(1,57,'pm','101','WBL',80.0);
INSERT INTO "volumes" VALUES(1,58,'pm','101','WBR',45.0);
INSERT INTO "volumes" VALUES(1,59,'pm','101','WBT',1070.0);
INSERT INTO "volumes" VALUES(1,60,'pm','102','EBL',65.0);
INSERT INTO "volumes" VALUES(1,61,'pm','102','EBR',60.0);
INSERT INTO "volumes" VALUES(1,62,'pm','102','EBT',670.0);
INSERT INTO "volumes" VALUES(1,63,'pm','102','NBL',80.0);
INSERT INTO "volumes" VALUES(1,64,'pm','102','NBT',230.0);
INSERT INTO "volumes" VALUES(1,65,'pm','102','SBL',85.0);
INSERT INTO "volumes" VALUES(1,66,'pm','102','SBT',250.0);
INSERT INTO "volumes" VALUES(1,67,'pm','102','WBL',100.0);
INSERT INTO "volumes" VALUES(1,68,'pm','102','WBR',55.0);
INSERT INTO "volumes" VALUES(1,69,'pm','102','WBT',1040.0);
INSERT INTO "volumes" VALUES(1,70,'pm','103','EBL',25.0);
INSERT INTO "volumes" VALUES(1,71,'pm','103','EBR',25.0);
INSERT INTO "volumes" VALUES(1,72,'pm','103','EBT',730.0);
INSERT INTO "volumes" VALUES(1,73,'pm','103','NBL',30.0);
INSERT INTO "volumes" VALUES(1,74,'pm','103','NBT',95.0);
INSERT INTO "volumes" VALUES(1,75,'pm','103','SBL',35.0);
INSERT INTO "volumes" VALUES(1,76,'pm','103','SBT',105.0);
INSERT INTO "volumes" VALUES(1,77,'pm','103','WBL',40.0);
INSERT INTO "volumes" VALUES(1,78,'pm','103','WBR',20.0);
INSERT INTO "volumes" VALUES(1,79,'pm','103','WBT',1100.0);
INSERT INTO "volumes" VALUES(1,80,'pm','104','EBL',50.0);
INSERT INTO "volumes" VALUES(1,81,'pm','104','EBR',45.0);
INSERT INTO "volumes" VALUES(1,82,'pm','104','EBT',700.0);
INSERT INTO "volumes" VALUES(1,83,'pm','104','NBL',60.0);
INSERT INTO "volumes" VALUES(1,84,'pm','104','NBT',170.0);
INSERT INTO "volumes" VALUES(1,85,'pm','104','SBL',65.0);
INSERT INTO "volumes" VALUES(1,86,'pm','104','SBT',190.0);
INSERT INTO "volumes" VALUES(1,87,'pm','104','WBL',75.0);
INSERT INTO "volumes" VALUES(1,88,'pm','104','WBR',40.0);
INSERT INTO "volumes" VALUES(1,89,'pm','104','WBT',1060.0);
INSERT INTO "volumes" VALUES(1,90,'pm','105','EBL',70.0);
INSERT INTO "volumes" VALUES(1,91,'pm','105','EBR',65.0);
INSERT INTO "volumes" VALUES(1,92,'pm','105','EBT',650.0);
INSERT INTO "volumes" VALUES(1,93,'pm','105','NBL',85.0);
INSERT INTO "volumes" VALUES(1,94,'pm','105','NBT',245.0);
INSERT INTO "volumes" VALUES(1,95,'pm','105','SBL',90.0);
INSERT INTO "volumes" VALUES(1,96,'pm','105','SBT',275.0);
INSERT INTO "volumes" VALUES(1,97,'pm','105','WBL',105.0);
INSERT INTO "volumes" VALUES(1,98,'pm','105','WBR',60.0);
INSERT INTO "volumes" VALUES(1,99,'pm','105','WBT',1030.0);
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
INSERT INTO "sqlite_sequence" VALUES('access_keys',1);
COMMIT;
