//! A file as people save it gives what a clean one gives, and an ambiguous one says so.

use super::{Desk, gzip, utf16};

const CLEAN: &str = "id,customer,date,price\n1,Zoë,2031-03-14,12.5\n2,Omar,2031-04-02,1340.0\n3,Mika,2031-04-21,3.25\n";
const ROWS: &str = "[{id=1, customer=Zoë, date=2031-03-14, price=12.5}, \
    {id=2, customer=Omar, date=2031-04-02, price=1340.0}, {id=3, customer=Mika, date=2031-04-21, price=3.25}]";
const ALL: &str = "csv(\"t\").toList()";

fn with_dates(dates: [&str; 3]) -> String {
    CLEAN.replace("2031-03-14", dates[0]).replace("2031-04-02", dates[1]).replace("2031-04-21", dates[2])
}

#[test]
fn each_way_to_save_a_table_gives_the_same_rows() {
    let semicolons = CLEAN.replace(',', ";");
    let quoted: String = CLEAN.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect();
    let texts = [
        CLEAN.to_owned(),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\r\r\n"),
        CLEAN.replace('\n', "\n\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', "\n,,,\n"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        CLEAN.replace(',', ", "),
        CLEAN.replace(',', "   ,  "),
        CLEAN.replace("1340.0", "\"1,340.00\""),
        format!("\u{feff}{CLEAN}"),
        format!("sep=;\r\n{semicolons}"),
        format!("Spring orders\n{CLEAN}"),
        format!("Spring orders,,,\nExported by,Ines,,\n,,,\n{CLEAN}"),
        semicolons.replace('.', ","),
        semicolons.replace('.', ",").replace("1340,0", "1.340,00"),
        semicolons.replace('.', ",").replace("1340,0", "1\u{202f}340,00"),
        semicolons.replace("1340.0", "1'340.00"),
        quoted.replace("\",\"", "\", \""),
        quoted,
        with_dates(["14.03.2031", "02.04.2031", "21.04.2031"]),
        with_dates(["14/03/2031", "2/4/2031", "21/04/2031"]),
        with_dates(["3/14/31", "4/2/31", "4/21/31"]),
        with_dates(["2031/03/14", "2031/4/2", "2031/04/21"]),
        with_dates(["14-Mar-31", "2 Apr 2031", "\"April 21, 2031\""]),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.chars().map(|char| char as u8).collect(),
        gzip(CLEAN.as_bytes()),
        [gzip(&CLEAN.as_bytes()[..30]), gzip(&CLEAN.as_bytes()[30..])].concat(),
    ];
    let desk = Desk::new();
    for file in texts.map(String::into_bytes).into_iter().chain(encoded) {
        desk.write("t", &file);
        let seen = (desk.outcome(ALL), desk.take_warnings());
        assert_eq!(seen, (Ok(ROWS.into()), vec![]), "{:?}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn quotes_hold_separators_quotes_and_line_ends() {
    let desk = Desk::with("a,b\n\"x,y\",\"say \"\"hi\"\"\"\n\"two\r\nlines\",\" kept \"\n5\" nail,\"\"\n");
    desk.gives(ALL, "[{a=x,y, b=say \"hi\"}, {a=two\r\nlines, b= kept }, {a=5\" nail, b=}]");
}

#[test]
fn an_open_quote_never_swallows_rows() {
    let desk = Desk::with("a,b\n1,x\n2,\"y\n3,z\n");
    desk.fails(ALL, &["t, line 3", "no quote closes it", "\"quotes\", false"]);
    desk.gives("csv(\"t\", Map.of(\"quotes\", false)).map(r -> r.b).toList()", "[x, \"y, z]");
}

#[test]
fn a_row_that_does_not_fit_the_header_is_an_error_until_an_option_settles_it() {
    let desk = Desk::with("a,b\n\"one\ntwo\",1\nx,1,340\ny,2\nz\n");
    desk.fails(ALL, &["t, line 4", "3 cells where the header has 2", "\"uneven\""]);
    desk.gives("csv(\"t\").findFirst().get().b", "1");
    desk.gives(
        "csv(\"t\", Map.of(\"uneven\", \"keep\", \"types\", \"text\")).map(r -> r.b).toList()",
        "[1, 1,340, 2, null]",
    );
    desk.warns("csv(\"t\", Map.of(\"uneven\", \"skip\")).count()", "2", &["line 4", "skipped"]);
}

#[test]
fn ambiguous_dates_fail_only_where_they_are_read() {
    let desk = Desk::with(with_dates(["03/04/2031", "05/04/2031", "01/06/2031"]));
    desk.fails(
        "csv(\"t\").map(r -> r.date).toList()",
        &["t, line 2", "`date`", "3 April 2031", "4 March 2031", "\"dates\""],
    );
    desk.warns(
        "csv(\"t\").map(r -> r.select(\"date\").date).findFirst().get()",
        "03/04/2031",
        &["3 April", "stays text"],
    );
    desk.gives("csv(\"t\").mapToDouble(r -> r.price).sum()", "1355.75");
    desk.gives("csv(\"t\", Map.of(\"dates\", \"day-first\")).findFirst().get().date", "2031-04-03");
    desk.gives("csv(\"t\", Map.of(\"dates\", \"month-first\")).findFirst().get().date", "2031-03-04");
}

#[test]
fn an_ambiguous_number_names_both_readings() {
    let desk = Desk::with("a;b\nx;1.234\ny;5.678\n");
    desk.fails("csv(\"t\").map(r -> r.b).toList()", &["line 2", "1.234", "1234", "\"decimal\""]);
    desk.gives("csv(\"t\", Map.of(\"decimal\", \",\")).map(r -> r.b).toList()", "[1234, 5678]");
    desk.gives("csv(\"t\", Map.of(\"decimal\", \".\")).map(r -> r.b).toList()", "[1.234, 5.678]");
}

#[test]
fn a_date_far_down_the_file_settles_the_order() {
    let filler = format!("03/04/2031,{}\n", "x".repeat(200)).repeat(6000);
    Desk::with(format!("date,note\n{filler}13/04/2031,y\n")).gives("csv(\"t\").findFirst().get().date", "2031-04-03");
}

#[test]
fn a_row_of_totals_gets_a_warning() {
    for last in ["Total,,,1355.75", ",,,1355.75"] {
        let desk = Desk::with(format!("{CLEAN}{last}\n"));
        desk.warns("csv(\"t\").count()", "4", &["t, line 5", "looks like totals", "\"totals\", \"skip\""]);
        desk.gives("csv(\"t\", Map.of(\"totals\", \"skip\")).toList()", ROWS);
        desk.gives("csv(\"t\", Map.of(\"totals\", \"keep\")).count()", "4");
    }
    Desk::with("film,year\nTotal Recall,1990\nUp,2009\n").gives("csv(\"t\").count()", "2");
}

#[test]
fn a_first_row_of_data_is_not_lost_as_the_header() {
    let desk = Desk::with("1,a\n2,b\n");
    desk.warns(ALL, "[{column1=1, column2=a}, {column1=2, column2=b}]", &["line 1", "\"header\""]);
    desk.gives("csv(\"t\", Map.of(\"header\", [\"n\", \"s\"])).toList()", "[{n=1, s=a}, {n=2, s=b}]");
    desk.gives("csv(\"t\", Map.of(\"header\", true)).toList()", "[{1=2, a=b}]");
}

#[test]
fn every_column_gets_a_name_of_its_own() {
    Desk::with("a,,a\nx,y,z\n").gives(ALL, "[{a_1=x, column2=y, a_2=z}]");
}

#[test]
fn files_without_rows_are_empty_streams() {
    for file in ["", "\n\n", "\u{feff}", "a,b", "a,b\n"] {
        Desk::with(file).gives(ALL, "[]");
    }
}

#[test]
fn options_override_what_is_found() {
    let desk = Desk::with(b"x y\nleft out\nname:n\n\xE9t\xE9:NA\n");
    let options = r#"Map.of("skip", 2, "separator", ":", "charset", "ISO-8859-1", "nulls", "NA")"#;
    desk.gives(&format!("csv(\"t\", {options}).toList()"), "[{name=été, n=null}]");
    desk.fails("csv(\"t\", Map.of(\"seperator\", \";\"))", &["no option `seperator`", "did you mean `separator`"]);
    desk.fails("csv(\"t\", Map.of(\"dates\", \"dmy\"))", &["\"day-first\""]);
}

#[test]
fn what_is_no_table_is_named() {
    Desk::with(b"PK\x03\x04rest").fails(ALL, &["workbook", "save it as CSV"]);
    Desk::with(&gzip(CLEAN.as_bytes())[..40]).fails(ALL, &["gzip", "cut short"]);
    Desk::with(b"a,b\n\xC3\xA9,1\n\xE9,2\n").fails(ALL, &["t, line 3", "0xE9", "\"charset\""]);
    Desk::with("[\n  {\"a\": 1},\n  {\"a\": 2}\n]").fails(ALL, &["this is JSON", "`json`"]);
    Desk::new().fails(ALL, &["NoSuchFileException: t"]);
}

#[test]
fn rows_are_not_taken_for_titles_in_silence() {
    let count = "csv(\"t\").count()";
    Desk::with("name,city,\nAda,Lyon,\nBo,Cork,\n\nCy,Graz,z\nDi,Rome,\n").gives(count, "4");
    Desk::with("name,city,age,\nAda,Lyon,NA,x\nBo,Cork,3,y\n").gives(count, "2");
    Desk::with("name,city,age\nAda,Lyon,unknown,x\nBo,Cork,3,y\nCy,Cork,3,y\n").fails(count, &["line 2", "4 cells"]);
    Desk::with("name\nAda\nSmith, Bo\nJones, Cy\n").warns(count, "1", &["line 3", "titles", "\"skip\""]);
    Desk::with("Orders for Lyon, March\n\nname,qty\nAda,1\nBo,2\n").warns(count, "2", &["line 3", "a title"]);
}

#[test]
fn another_column_does_not_make_a_point_a_mark_between_thousands() {
    let points = "csv(\"t\").map(r -> r.p).toList()";
    Desk::with("p,sizes\n1.125,\"38,40\"\n2.250,\"40,42\"\n").gives(points, "[1.125, 2.25]");
    Desk::with("p;price\n48.137;3,50\n52.520;4,25\n").fails(points, &["48137", "\"decimal\""]);
    Desk::with("p;price\n1.340;3,50\n12;4,25\n").gives(points, "[1340, 12]");
}

#[test]
fn totals_are_known_by_their_sums_and_a_doubtful_one_is_not_skipped_in_silence() {
    for label in ["Total sales", "All", "Gesamtsumme"] {
        Desk::with(format!("name,qty\nAda,1\nBo,2\n{label},3\n")).warns(
            "csv(\"t\").count()",
            "3",
            &["line 4", "totals"],
        );
    }
    Desk::with("name,qty\nAda,1\nBo,2\nCy,3\n").gives("csv(\"t\").count()", "3");
    let films = Desk::with("film,year,note\nTotal Recall,1990,\nUp,2009,x\n");
    films.warns("csv(\"t\", Map.of(\"totals\", \"skip\")).count()", "1", &["Total Recall", "skipped"]);
}
