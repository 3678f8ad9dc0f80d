fn parse(line) {
    let cells = line.split(",");
    let city = cells[1];
    city.trim();
    #{ city: city, minutes: parse_int(cells[2]), fare: parse_float(cells[3]) }
}

fn run() {
    let sums = #{};
    let counts = #{};
    for line in this {
        let trip = parse(line);
        if trip.minutes >= 10 {
            sums[trip.city] = (sums[trip.city] ?? 0.0) + trip.fare;
            counts[trip.city] = (counts[trip.city] ?? 0) + 1;
        }
    }
    sums.len() + (sums["city 7"] / counts["city 7"] * 1_000).round().to_int()
}

let source = random(22);
let lines = [];
for i in 0..300_000 {
    let city = source.int(200);
    let minutes = source.int(120);
    lines.push(`${i}, city ${city},${minutes},${source.int(9_000) / 100.0}`);
}
lines
