"""A small UTDF file of an invented street, for tests to bend."""

from throughband.formats.load import parse_corridor

NEMA = [[[(1, 14), (2, 46)], [(5, 18), (6, 42)]], [[(4, 30)], [(8, 30)]]]
"""For each barrier and ring, its phases in order with their splits."""
MOVES = {
    "EB": ("west", "north", "east", "south", 5, 2),
    "WB": ("east", "south", "west", "north", 1, 6),
    "NB": ("south", "west", "north", "east", None, 8),
    "SB": ("north", "east", "south", "west", None, 4),
}


class Synchro:
    """Main St runs east through nodes 1, 2, 3..., 1320 ft apart at 30 mph, which takes 30 s."""

    def __init__(self, count=3):
        self.count = count
        self.network = {"UTDFVERSION": 8, "Metric": 0}
        self.nodes = {}
        self.links, self.lanes, self.plans, self.phases = {}, {}, {}, {}
        for node in range(1, count + 1):
            self.nodes[node] = 0
            self._junction(node)
            self.time(node, NEMA, zero=30 * (node - 1))

    def _junction(self, node):
        around = {
            "west": node - 1 or 900,
            "east": node + 1 if node < self.count else 901,
            "north": 1000 + node,
            "south": 2000 + node,
        }
        for heading, (source, left, ahead, right, protected, through) in MOVES.items():
            self.link(node, heading, around[source], "Main St" if protected else f"Cross {node}")
            if around[source] > self.count:
                self.nodes[around[source]] = 1
                self.link(around[source], {"EB": "WB", "WB": "EB", "NB": "SB", "SB": "NB"}[heading], node, "")
            for turn, to, lanes, volume in (("L", left, 1, 60), ("T", ahead, 2, 700), ("R", right, 0, 40)):
                cells = {"Up Node": around[source], "Dest Node": around[to], "Lanes": lanes, "Volume": volume}
                self.put(self.lanes, node, heading + turn, **cells, SatFlow=1700 * lanes)
            self.put(self.lanes, node, heading + "T", Phase1=through, Shared=2)
            self.put(self.lanes, node, heading + "L", Phase1=protected or "", PermPhase1=through, Storage=100)

    def link(self, node, heading, source, name, distance=1320, speed=30):
        self.put(self.links, node, heading, **{"Up ID": source}, Lanes=2, Name=name, Distance=distance, Speed=speed)

    @staticmethod
    def put(section, node, column, **records):
        for record, value in records.items():
            section.setdefault(node, {}).setdefault(record, {})[column] = value

    def time(self, node, barriers, zero=0, yellows=None, control=3):
        cycle = round(sum(max(sum(split for _, split in ring) for ring in rings) for rings in barriers), 1)
        self.phases[node], starts, opens = {}, {}, zero
        for barrier, rings in enumerate(barriers, 1):
            for ring, phases in enumerate(rings, 1):
                time = opens
                for position, (number, split) in enumerate(phases, 1):
                    yellow, starts[number] = (yellows or {}).get(number, 4), time
                    points = {"Start": time, "Yield": time + split - yellow - 1, "End": time + split}
                    self.put(
                        self.phases,
                        node,
                        f"D{number}",
                        BRP=f"{barrier}{ring}{position}",
                        MinGreen=5,
                        MaxGreen=round(split - yellow - 1, 1),
                        Yellow=yellow,
                        AllRed=1,
                        **{name: round(point % cycle, 1) for name, point in points.items()},
                    )
                    time += split
            opens += max(sum(split for _, split in ring) for ring in rings)
        offset = round(min(starts.get(2, 999), starts.get(6, 999)) % cycle, 1)
        settings = {"Control Type": control, "Cycle Length": cycle, "Referenced To": 3, "Reference Phase": 206}
        self.put(self.plans, node, "DATA", **settings, Offset=offset, **{"Node 0": node, "Node 1": 0})

    def run_by(self, node, owner):
        del self.plans[node], self.phases[node]
        self.put(self.plans, owner, "DATA", **{"Node 1": node, "Node 2": 0})

    def close(self, node, *columns):
        for column in columns:
            self.put(self.lanes, node, column, Lanes=0, Volume=0, Phase1="", PermPhase1="", Shared=0)

    def rows(self):
        rows = []
        if self.network:
            rows += [["[Network]"], ["Network Settings"], ["RECORDNAME", "DATA"], *map(list, self.network.items()), []]
            rows += [["[Nodes]"], ["Node Data"], ["INTID", "TYPE"], *map(list, self.nodes.items()), []]
        sections = {"Links": self.links, "Lanes": self.lanes, "Timeplans": self.plans, "Phases": self.phases}
        for name, section in sections.items():
            columns = list({column: 0 for records in section.values() for row in records.values() for column in row})
            rows += [[f"[{name}]"], [f"{name} Data"], ["RECORDNAME", "INTID", *columns]]
            for node, records in section.items():
                rows += [[record, node, *(row.get(c, "") for c in columns)] for record, row in records.items()]
            rows.append([])
        return rows

    def text(self):
        return "".join(",".join(map(str, row)) + "\n" for row in self.rows())

    def read(self, **options):
        ends = {} if {"street", "start"} & set(options) else {"start": "1", "end": str(self.count)}
        return parse_corridor(self.text().encode(), "main.csv", **ends, **options)


def movement(corridor, index, name):
    return next(m for m in corridor.signals[index].movements if m.name == name)


def noted(corridor, words):
    return any(words in note for note in corridor.notes)
