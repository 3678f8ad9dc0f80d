fn run() {
    let text = "";
    for name in this {
        if !name.ends_with("7") {
            if !text.is_empty() { text += "; "; }
            text += name.sub_string(name.index_of(' ') + 1).to_upper() + ", " + name[0] + ".";
        }
    }
    text.len()
}

let source = random(24);
let names = [];
for i in 0..300_000 {
    let given = source.int(900);
    names.push("given" + given + " family" + source.int(9_000));
}
names
