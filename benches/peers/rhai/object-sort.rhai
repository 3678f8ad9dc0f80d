// One text key for each person lets the built-in sort run, where a comparator would copy two maps at each call.
fn run() {
    let keys = [];
    for person in this { keys.push(`${999 - person.age}${person.name}`); }
    keys.sort();
    let hash = 0;
    for letter in keys[1_000].sub_string(3) { hash = (hash * 31 + letter.to_int()) % 0x1_0000_0000; }
    if hash < 0x8000_0000 { hash } else { hash - 0x1_0000_0000 }
}

let source = random(8);
let people = [];
for i in 0..200_000 {
    let name = "p" + source.int(100_000);
    people.push(#{ name: name, age: source.int(90) });
}
people
