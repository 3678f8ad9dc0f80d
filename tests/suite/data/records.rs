//! Rows as a script's own records.

use super::Desk;

const TYPES: &str = "enum Status { OPEN, ON_HOLD } record Line(String item, int count) {} \
    record Order(long id, Status status, LocalDate day, BigDecimal unitPrice, List<Line> lines, Optional<String> note) {}";
const ORDER: &str = "[Order[id=7, status=ON_HOLD, day=2031-03-14, unitPrice=12.50, lines=[Line[item=fig, count=2]], note=Optional.empty]]";

#[test]
fn components_are_found_by_name_and_read_by_type() {
    let csv = "Unit Price;other;ID;Status;Day;Lines\n12,50;x;007;on hold;14.03.2031;\"[{\"\"item\"\":\"\"fig\"\",\"\"count\"\":2}]\"\n";
    Desk::with(csv).gives(&format!("{TYPES} csv(\"t\", Order.class).toList()"), ORDER);
    let json = r#"[{"id": 7, "status": "ON_HOLD", "day": "2031-03-14", "unit_price": 12.50, "lines": [{"item": "fig", "count": 2}]}]"#;
    let desk = Desk::with(json);
    desk.gives(&format!("{TYPES} json(\"t\", Order.class).toList()"), ORDER);
    desk.gives(&format!("{TYPES} Json.parse(Files.readString(\"t\"), Order.class)"), ORDER);
}

#[test]
fn records_come_back_as_they_were_written() {
    let make = "var orders = [new Order(7, Status.ON_HOLD, LocalDate.of(2031, 3, 14), new BigDecimal(\"12.50\"), \
        [new Line(\"fig\", 2)], Optional.empty())];";
    for (write, read) in [("toCsv", "csv"), ("toJson", "json")] {
        Desk::new().gives(
            &format!("{TYPES} {make} orders.stream().{write}(\"t\"); {read}(\"t\", Order.class).toList()"),
            ORDER,
        );
    }
}

#[test]
fn a_record_may_hold_others_like_itself() {
    Desk::with(r#"{"kids": [{"kids": [], "sizes": {"1": [2]}}]}"#).gives(
        "record Node(List<Node> kids, Map<Integer, Set<Long>> sizes) {} json(\"t\", Node.class).toList()",
        "[Node[kids=[Node[kids=[], sizes={1=[2]}]], sizes=null]]",
    );
}

#[test]
fn what_does_not_fit_names_the_line_and_the_component() {
    let desk = Desk::with("n,s\n1,OPEN\n,OPEN\n300,SHUT\n");
    let read = |components: &str| format!("enum S {{ OPEN }} record R({components}) {{}} csv(\"t\", R.class).toList()");
    desk.gives(&read("Integer n"), "[R[n=1], R[n=null], R[n=300]]");
    desk.fails(&read("int n"), &["t, line 3", "`n` has no value", "Integer"]);
    desk.fails(&read("Byte n"), &["t, line 4", "\"300\"", "Byte"]);
    desk.fails(&read("S s"), &["t, line 4", "\"SHUT\"", "OPEN"]);
    desk.fails(&read("double s"), &["t, line 2", "not a double"]);
    desk.fails(&read("int m"), &["no column `m`", "n, s"]);
    desk.fails(&read("Random n"), &["`n`", "no file can give"]);
    desk.fails("csv(\"t\", String.class)", &["not a record"]);
    desk.fails(
        "record R(String s) { R { if (s.equals(\"SHUT\")) throw new IllegalStateException(\"shut\"); } } csv(\"t\", R.class).toList()",
        &["shut"],
    );
}
