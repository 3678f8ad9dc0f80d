fn run() {
    let seen = #{};
    let regulars = [];
    for user in this {
        let count = (seen[user] ?? 0) + 1;
        seen[user] = count;
        if count == 180 { regulars.push(user); }
    }
    regulars.len() * 10_000 + seen.len()
}

let source = random(25);
let events = [];
for i in 0..500_000 { events.push("user" + source.int(3_000)); }
events
