"""One query over a CSV file and a JSON Lines file, on leat, DuckDB, Miller and jq, as whole processes."""

import json
import random
import tempfile
import time
from pathlib import Path

from timing import table
from timing.process import Command, Missing, expect, output
from timing.scenarios import footprint

ROWS = 2_000_000
RUNS = 3
NOTES = ["", "gift", "leave at the door, please", 'marked "fragile"']
QUERY = '.filter(r -> r.price > 50).groupingBy(r -> r.city, summingLong(r -> r.quantity)).get("city 7")'
SQL = (
    "select map_from_entries(list((city, n)))['city 7'] "
    "from (select city, sum(quantity) n from '{}' where price > 50 group by city)"
)
MILLER = [
    *["filter", "$price > 50", "then", "stats1", "-a", "sum", "-f", "quantity", "-g", "city"],
    *["then", "filter", '$city == "city 7"', "then", "cut", "-f", "quantity_sum"],
]
JQ = 'reduce (inputs | select(.price > 50)) as $r ({}; .[$r.city] += $r.quantity) | .["city 7"]'


def files(leat: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "orders.csv"), Path(folder, "orders.jsonl")
        answer = write_orders(*paths)
        table.heading(f"Data files: seconds for {ROWS:,} rows", "File", "leat", "DuckDB", "Miller", "jq")
        for path in paths:
            own = fastest(query(leat, path), answer)
            table.row(describe(path), table.figure(own), *(beside(own, peer, answer) for peer in peers(path)))
        table.heading("Memory while reading a data file", "File", "Peak MB", "Seconds")
        for path in paths:
            table.row(describe(path), *footprint(query(leat, path), answer))
            repeat_rows(path, 10)
            table.row(describe(path), *footprint(query(leat, path), 10 * answer))
            path.unlink()


def query(leat: Path, path: Path) -> Command:
    return [leat, "-e", f"{'csv' if path.suffix == '.csv' else 'json'}(args[0]){QUERY}", path]


def peers(path: Path) -> list[Command | None]:
    return [
        ["duckdb", "-list", "-noheader", "-c", SQL.format(path)],
        ["mlr", f"--i{path.suffix[1:]}", "--onidx", *MILLER, path],
        ["jq", "-n", JQ, path] if path.suffix == ".jsonl" else None,
    ]


def beside(own: float, peer: Command | None, answer: int) -> str:
    if peer is None:
        return "n/a"
    try:
        seconds = fastest(peer, answer)
    except Missing:
        return "not installed"
    return f"{table.figure(seconds)} ({table.figure(seconds / own)}x)"


def fastest(command: Command, answer: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        expect(output(command), str(answer))
        return time.perf_counter() - start

    return min(once() for _ in range(RUNS))


def describe(path: Path) -> str:
    return f"`{path.name}`, {path.stat().st_size / 1e6:,.0f} MB"


def write_orders(csv_path: Path, lines_path: Path) -> int:
    """Writes the same rows to both files, and gives the query's answer."""
    chance, answer = random.Random(1), 0
    with csv_path.open("w", encoding="utf-8") as rows, lines_path.open("w", encoding="utf-8") as lines:
        rows.write("id,customer,city,date,quantity,price,note\n")
        for number in range(ROWS):
            city, quantity, price = chance.randrange(300), chance.randint(1, 9), chance.randrange(20_000) / 100
            order = {
                "id": number,
                "customer": f"customer {chance.randrange(50_000)}",
                "city": f"city {city}",
                "date": f"2031-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}",
                "quantity": quantity,
                "price": price,
                "note": chance.choice(NOTES),
            }
            rows.write(",".join(cell(str(value)) for value in order.values()) + "\n")
            lines.write(json.dumps(order) + "\n")
            answer += quantity if city == 7 and price > 50 else 0
    return answer


def cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def repeat_rows(path: Path, times: int) -> None:
    rows = path.read_bytes()
    if path.suffix == ".csv":
        rows = rows.partition(b"\n")[2]
    with path.open("ab") as file:
        file.writelines([rows] * (times - 1))
