from tests.control.street import town
from tests.web.site import hidden_fields, open_site


async def test_every_page_and_route_takes_a_network_and_its_corridors(sqlite):
    async with open_site(sqlite, town()) as site:
        await site.settle()
        script, session = await site.script(), await site.session()
        body = {"plan": "event", "reason": "<crash>", "also": ["E2"]}
        token = (await script.post("/api/v1/corridors/E1/push/preview", json=body)).json()["preview"]
        pushed = (await script.post("/api/v1/corridors/E1/push", json=body | {"preview": token})).json()
        assert (pushed["outcome"], site.cycles()) == ("commanded", [100] * 6 + [90] * 2)
        await site.push("free", "N2")
        await site.settle()
        paths = ["/", "/history", "/history/compare?id=1&id=2", "/api/v1/deployments", "/api/v1/deployments.csv"]
        paths += [f"{api}/deployments/{n}" for n in (1, 2, 3) for api in ("", "/api/v1")]
        paths += ["/api/v1/deployments/2/diagram.svg", "/api/v1/deployments/1/compare/2", "/api/v1/corridors"]
        for name in ("street", "E1", "N1", "N2"):
            paths += [
                f"/corridors/{name}{end}" for end in ("", "/push?plan=peak", "/push?plan=free", "/rollback", "/release")
            ]
            paths += [f"/history?corridor={name}", f"/history/signal?corridor={name}&signal=1-1&at=2027-01-11T12:01"]
            ends = (
                "",
                "/outline",
                "/export",
                "/timing?plan=day",
                "/timings",
                "/schedule",
                "/revisions",
                "/mode-changes",
            )
            paths += [f"/api/v1/corridors/{name}{end}" for end in ends] + [f"/api/v1/alarms?corridor={name}&state=all"]
        for path in paths:
            answer = await (script if path.startswith("/api") else session).get(path)
            assert answer.status_code == 200, path
            assert path.startswith("/api") or "<crash>" not in answer.text
        assert "E1 &amp; N1</bdi> until" in (await session.get("/corridors/N1")).text
        assert "of 8" in (await session.get("/")).text

        await session.post("/corridors/E1/release", data=await hidden_fields(session, "/corridors/E1/release"))
        await site.daemon.idle()
        assert site.history()[-1].trigger == "release"
