// By index, since `for employee in this` would copy every map.
fn run() {
    let best = #{};
    for i in 0..this.len() {
        let department = this[i].department;
        let level = this[i].level;
        if department !in best { best[department] = [-1, -1, -1]; }
        let other = best[department][level];
        if other < 0 || this[i].salary > this[other].salary { best[department][level] = i; }
    }
    let total = 0;
    for by_level in best.values() {
        for i in by_level { total += this[i].salary; }
    }
    total
}

let source = random(21);
let staff = [];
for i in 0..300_000 {
    let department = "dept-" + source.int(40);
    let level = source.int(3);
    staff.push(#{ name: "e" + i, department: department, level: level, salary: 30_000 + source.int(90_000) });
}
staff
