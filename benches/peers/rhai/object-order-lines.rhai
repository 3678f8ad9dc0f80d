// By index, since `for order in this` would copy every map.
fn run() {
    let revenue = #{};
    for i in 0..this.len() {
        if this[i].customer % 4 != 0 {
            for item in this[i].items {
                revenue[item.product] = (revenue[item.product] ?? 0) + item.cents * item.quantity;
            }
        }
    }
    let sums = revenue.values();
    sums.sort();
    let total = 0;
    for i in 1..=5 { total += sums[-i]; }
    total
}

let source = random(23);
let orders = [];
for i in 0..150_000 {
    let customer = source.int(5_000);
    let items = [];
    for j in 0..1 + source.int(5) {
        let product = "product-" + source.int(800);
        let quantity = 1 + source.int(4);
        items.push(#{ product: product, quantity: quantity, cents: source.int(20_000) });
    }
    orders.push(#{ customer: customer, items: items });
}
orders
