// By index, since `for order in this` would copy every map.
fn run() {
    let revenue = #{};
    for i in 0..this.len() {
        let quantity = this[i].quantity;
        if quantity > 2 {
            let region = this[i].region;
            revenue[region] = (revenue[region] ?? 0) + this[i].cents * quantity;
        }
    }
    revenue.north - revenue.west
}

let regions = ["north", "south", "east", "west", "centre"];
let source = random(7);
let orders = [];
for id in 0..1_000_000 {
    let region = regions[source.int(5)];
    let cents = source.int(10_000);
    orders.push(#{ id: id, region: region, cents: cents, quantity: 1 + source.int(9) });
}
orders
