fn run() {
    let counts = #{};
    for line in this {
        for word in line.split(" ") {
            let key = word.to_lower();
            counts[key] = (counts[key] ?? 0) + 1;
        }
    }
    counts.len() * 1_000 + counts.word42
}

let source = random(9);
let lines = [];
for i in 0..100_000 {
    let line = "Word" + source.int(5_000);
    for j in 1..10 { line += " Word" + source.int(5_000); }
    lines.push(line);
}
lines
