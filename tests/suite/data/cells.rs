//! The names and the types of columns.

use super::Desk;

#[test]
fn names_ignore_case_and_spaces_where_that_is_unambiguous() {
    let desk = Desk::with("\" Unit Price \",ID,Id\n2,a,b\n");
    let read = |cell: &str| format!("var r = csv(\"t\").findFirst().get(); {cell}");
    desk.gives(&read("[r[\"unit price\"], r.unitPrice, r.UNIT_PRICE, r[0], r.ID, r.Id]"), "[2, 2, 2, 2, a, b]");
    desk.fails(&read("r.id"), &["more than one column", "ID, Id"]);
    desk.fails(&read("r.unitPrise"), &["t has no column `unitPrise`", "Unit Price, ID, Id"]);
    desk.gives(&read("r.get(\"other\")"), "null");
}

#[test]
fn each_column_gets_the_type_of_its_cells() {
    let desk = Desk::with(
        "i,d,b,day,time,local,instant,zip,long,text\n\
         -7,2,TRUE,2031-03-14,9:05,2031-03-14 09:05:01,2031-03-14T09:05:00+02:00,08123,9007199254740993,1.2.3\n\
         ,1e3,false,,2:30 PM,2031-03-15,2031-03-14T09:05:00Z,12345,1,x\n",
    );
    desk.gives(
        "csv(\"t\").map(r -> r.values()).toList()",
        "[[-7, 2.0, true, 2031-03-14, 09:05, 2031-03-14T09:05:01, 2031-03-14T07:05:00Z, 08123, 9007199254740993, 1.2.3], \
         [null, 1000.0, false, null, 14:30, 2031-03-15T00:00, 2031-03-14T09:05:00Z, 12345, 1, x]]",
    );
    desk.gives("csv(\"t\").map(r -> r.zip + 1).toList()", "[081231, 123451]");
    desk.gives("csv(\"t\").findFirst().get().day.plusDays(1)", "2031-03-15");
}

#[test]
fn no_digit_is_lost() {
    Desk::with("n\n123456789012345678901234567890\n1\n")
        .gives("csv(\"t\").map(r -> r.n).toList()", "[123456789012345678901234567890, 1]");
    Desk::with("n\n9007199254740993\n0.5\n").gives("csv(\"t\").map(r -> r.n).toList()", "[9007199254740993, 0.5]");
    Desk::with("phone\n+4930123456\n+4930654321\n").gives("csv(\"t\").findFirst().get().phone", "+4930123456");
}

#[test]
fn a_cell_that_does_not_fit_stays_text_with_one_warning() {
    let desk = Desk::with("n,m\n1,1\n2,2\nsoon,3\n4,4\nlater,5\n6,6\n");
    let column = |options: &str| format!("csv(\"t\", Map.of({options})).map(r -> r.n).toList()");
    desk.warns(&column(""), "[1, 2, soon, 4, later, 6]", &["t, line 4", "\"soon\"", "`n`", "stays text"]);
    desk.warns("csv(\"t\").toJson(\"copy\")", "null", &["t, line 4", "stays text"]);
    desk.gives("csv(\"t\").mapToInt(r -> r.m).sum()", "21");
    desk.gives(&column("\"nulls\", [\"soon\", \"later\"]"), "[1, 2, null, 4, null, 6]");
    desk.gives(&column("\"types\", Map.of(\"n\", \"text\")"), "[1, 2, soon, 4, later, 6]");
    desk.fails(&column("\"types\", Map.of(\"x\", \"text\")"), &["no column `x`"]);
}

#[test]
fn a_declared_type_reads_more_spellings() {
    let types = r#"Map.of("types", Map.of("id", "integer", "paid", "boolean", "price", "decimal"))"#;
    Desk::with("id,paid,price\n007,yes,$12.50\n")
        .gives(&format!("csv(\"t\", {types}).toList()"), "[{id=7, paid=true, price=12.50}]");
}

#[test]
fn explain_shows_what_was_inferred() {
    let text = Desk::with("Orders\nid;price;day\n1;2,5;14/03/2031\n").outcome("csv(\"t\").explain()").unwrap();
    assert!(text.contains("t: UTF-8, separator \";\", header in line 2"), "{text}");
    assert!(text.contains("id: integer, price: double (decimal comma), day: date (day-first)"), "{text}");
}

#[test]
fn rows_with_the_same_values_are_equal() {
    let desk = Desk::with("a,b\n1,x\n1, x\n2,x\n");
    desk.gives("csv(\"t\").distinct().count()", "2");
    desk.gives("csv(\"t\").toSet().contains(Row.of(\"b\", \"x\", \"a\", 2))", "true");
}

#[test]
fn a_declared_date_may_be_a_number() {
    let desk = Desk::with("a;b\n20310314;47920,75\n47920;47920\n");
    let types = r#"Map.of("types", Map.of("a", "date", "b", "datetime"))"#;
    let rows = "[{a=2031-03-14, b=2031-03-13T18:00}, {a=2031-03-13, b=2031-03-13T00:00}]";
    desk.gives(&format!("csv(\"t\", {types}).toList()"), rows);
}

#[test]
fn a_failure_shows_the_row_and_its_line() {
    let desk = Desk::with("a,n\nx,1\ny,\n");
    desk.fails("csv(\"t\").mapToInt(r -> r.n).sum()", &["{a=\"y\", n=null} in line 3 of t"]);
    desk.fails("csv(\"t\").filter(r -> r.n > 0).count()", &["test for null first"]);
    desk.fails("csv(\"t\").map(r -> r.n()).toList()", &["without parentheses"]);
}
