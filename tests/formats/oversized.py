"""Files that would take a parser much memory or time, each with a word of the refusal that it gets."""

from tests.needs import ROOT

TABLE = "Name,Distance (m),Green\nA,,50\nB,300,50\n"
UTDF = (ROOT / "tests/formats/faults/overlap.csv").read_text()

OVERSIZED = {
    "returns.csv": (lambda: TABLE + "\r" * 3_000_000 + "C", "lines"),
    "long-line.csv": (lambda: TABLE + "," * 5_000_000, "characters"),
    "wide.csv": (lambda: TABLE.replace("Green", "Green" + "".join(f",c{n}" for n in range(5000))), "columns"),
    "many-rows.csv": (lambda: TABLE + "".join(f"S{n},300,50\n" for n in range(500_000)), "rows"),
    "long-utdf-line.csv": (lambda: UTDF.replace("Lanes,1,", "Lanes,1," + "," * 5_000_000, 1), "characters"),
    "wide-utdf.csv": (lambda: UTDF.replace("INTID,EB", "INTID" + ",X" * 5000 + ",EB"), "columns"),
    "nodes.csv": (lambda: UTDF.replace("90,1\n", "".join(f"{n},0\n" for n in range(1000, 500_000)), 1), "nodes"),
    "records.csv": (lambda: UTDF + "".join(f"R{n},2,1\n" for n in range(500_000)), "records"),
    "large.toml": (lambda: 'name = "x"\n' + "".join(f"k{n} = 1\n" for n in range(600_000)), "MB"),
    "dotted.toml": (lambda: 'name = "x"\n' + ".".join(["a"] * 30_000) + " = 1\n", "line 2"),
    "dotted-table.toml": (lambda: 'name = "x"\n[' + " . ".join(['"a"'] * 30_000) + "]\n", "line 2"),
    "nested.toml": (lambda: 'name = "x"\nx = ' + "[" * 100_000, "nest"),
    "digits.toml": (lambda: 'name = "x"\nspeed = ' + "9" * 1_000_000, "number"),
}
