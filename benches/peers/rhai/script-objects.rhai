// Rhai has no classes, so a map says which shape it is.
fn area() {
    if this.is_circle { PI() * this.radius * this.radius } else { this.width * this.height }
}

fn add(shape) {
    let area = shape.area();
    this.total += area;
    if area > 500 { this.large += 1; }
}

fn run() {
    let tally = #{ total: 0.0, large: 0 };
    for i in 0..1_000_000 {
        tally.add(if i % 3 == 0 { #{ is_circle: true, radius: i % 17 } } else { #{ is_circle: false, width: i % 29, height: i % 31 } });
    }
    tally.total.to_int() + tally.large
}
