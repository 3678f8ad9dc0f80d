// A loop, since `find` with a closure costs a call for each element.
fn run() {
    for x in this {
        if x == 1_000_000 { return x; }
    }
}

let list = [];
for x in 0..=1_000_000 { list.push(x); }
list
