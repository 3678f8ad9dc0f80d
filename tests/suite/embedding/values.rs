//! Conversions in both directions.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Debug;

use leat::{Engine, ErrorKind, FromValue, Function, IntoValue, Serde, Stream, Value};
use serde::{Deserialize, Serialize};

#[track_caller]
fn round_trip<T: IntoValue + FromValue + Clone + PartialEq + Debug>(value: T, shown: &str) {
    let both: Function = Engine::new().eval("x -> [x, String.valueOf(x)]").unwrap();
    assert_eq!(both.call::<(T, String)>((value.clone(),)).unwrap(), (value, shown.into()));
}

#[track_caller]
fn read<T: FromValue>(script: &str) -> T {
    Engine::new().eval(script).unwrap()
}

#[track_caller]
fn refusal<T: FromValue + Debug>(script: &str) -> String {
    let error = Engine::new().eval::<T>(script).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion, "{error}");
    error.to_string()
}

#[test]
fn plain_values_and_containers_come_back_as_they_went() {
    round_trip(i64::MIN, "-9223372036854775808");
    round_trip(200u8, "200");
    round_trip(0.5f32, "0.5");
    round_trip(true, "true");
    round_trip('é', "é");
    round_trip(String::from("日本"), "日本");
    round_trip(None::<i64>, "null");
    round_trip(vec![Some(1.0), None], "[1.0, null]");
    round_trip((1, vec!['a']), "[1, [a]]");
    round_trip(BTreeSet::from([2, 1]), "[1, 2]");
    round_trip(HashSet::from([String::from("a")]), "[a]");
    round_trip(BTreeMap::from([(1, vec![2]), (3, vec![])]), "{1=[2], 3=[]}");
    round_trip(HashMap::from([('k', 1)]), "{k=1}");
}

#[test]
fn a_scripts_own_forms_are_read() {
    for script in ["range(1, 3)", "new int[] {1, 2}", "new TreeSet<>([2, 1])", "new ArrayDeque<>([1, 2])"] {
        assert_eq!(read::<Vec<u8>>(script), [1, 2], "{script}");
    }
    assert_eq!(
        read::<Vec<u8>>("class A implements Iterable { Iterator iterator() { return [7].iterator(); } } new A()"),
        [7]
    );
    assert_eq!(read::<Option<i64>>("range(5, 9).max()"), Some(8));
    assert_eq!(read::<Option<String>>("Optional.empty()"), None);
    assert_eq!(read::<f64>("3"), 3.0);
    assert_eq!(read::<Vec<(char, i64)>>("Map.of('a', 1).entrySet()"), [('a', 1)]);
}

#[test]
fn a_wrong_type_is_named() {
    assert_eq!(refusal::<i64>("1.5"), "expected Integer, found Double");
    assert_eq!(refusal::<u8>("-1"), "-1 does not fit in u8");
    assert_eq!(refusal::<String>("null"), "expected String, found null");
    assert_eq!(refusal::<Vec<i64>>("[1, true]"), "expected Integer, found Boolean");
    assert_eq!(
        refusal::<Vec<i64>>("Map.of(1, 2).keySet().size()"),
        "expected a collection, an array or a stream, found Integer"
    );
    assert_eq!(refusal::<Vec<i64>>("new HashMap<>()"), "expected a collection, an array or a stream, found HashMap");
    assert_eq!(refusal::<(i64, i64)>("[1, 2, 3]"), "expected 2 elements, found 3");
    assert_eq!(refusal::<HashMap<i64, i64>>("[]"), "expected Map, found ArrayList");
    assert_eq!(refusal::<Function>("[]"), "expected Function, found ArrayList");
    assert_eq!(refusal::<Stream>("record P() {} new P()"), "expected Stream, found P");
}

#[test]
fn numeric_arrays_are_primitive() {
    let total: Function =
        read("data -> data.getClass().getSimpleName() + \" \" + Arrays.stream(data).map(n -> n * 2).sum()");
    let large: Vec<i64> = (0..10_000).collect();
    assert_eq!(total.call::<String>((Value::array(&large),)).unwrap(), "long[] 99990000");
    assert_eq!(total.call::<String>((Value::array(&[-1i32, 4]),)).unwrap(), "int[] 6");
    assert_eq!(total.call::<String>((Value::array(&[0.25f32]),)).unwrap(), "double[] 0.5");
}

#[test]
fn a_value_is_shared_and_has_its_methods() {
    let list = Value::new(vec![1]).unwrap();
    read::<Function>("list -> list.add(2)").call::<()>((&list,)).unwrap();
    list.call_method::<()>("add", (3,)).unwrap();
    assert_eq!((list.to::<Vec<i64>>().unwrap(), list.type_name()), (vec![1, 2, 3], "ArrayList".into()));

    let object: Value = read(
        "int k = 2; class A { int twice(int n) { return k * n; } String toString() { return \"an A\"; } } new A()",
    );
    assert_eq!((object.call_method::<i64>("twice", (4,)).unwrap(), object.to_string()), (8, "an A".into()));
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    id: u32,
    note: Option<String>,
    states: Vec<State>,
    extras: BTreeMap<String, (i8, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum State {
    New,
    Held(String),
    Moved(i64, i64),
    Sent { day: u8 },
}

#[test]
fn serde_goes_both_ways() {
    let states = vec![State::New, State::Held("x".into()), State::Moved(1, 2), State::Sent { day: 3 }];
    let order = Order { id: 1, note: None, states, extras: [("a".into(), (-1, 0.5))].into() };
    round_trip(
        Serde(order),
        "Order[id=1, note=null, states=[New, {Held=x}, {Moved=[1, 2]}, Sent[day=3]], extras={a=[-1, 0.5]}]",
    );

    let bytes = Serde(std::ffi::CString::new([200, 1]).unwrap());
    assert_eq!(read::<Function>("x -> x").call::<Serde<_>>((bytes.clone(),)).ok(), Some(bytes));
    let distinct: Function = read("states -> states.distinct().count()");
    assert_eq!(distinct.call::<i64>((Serde([State::Sent { day: 1 }, State::Sent { day: 1 }]),)).unwrap(), 1);
}

#[test]
fn serde_reads_records_objects_and_maps() {
    let expected = Order { id: 4, note: Some("n".into()), states: vec![State::New], extras: BTreeMap::new() };
    for script in [
        r#"enum S { New } record O(id, note, states, extras, other) {} new O(4, Optional.of("n"), [S.New], Map.of(), x -> x)"#,
        r#"class O { int id = 4; String note = "n"; Object states = Stream.of("New"), extras = Map.of(); } new O()"#,
        r#"Map.of("id", 4, "note", "n", "states", ["New"], "extras", Map.of())"#,
    ] {
        assert_eq!(read::<Serde<Order>>(script).0, expected, "{script}");
    }
    assert_eq!(refusal::<Serde<Order>>("Map.of(\"id\", 1)"), "missing field `states`");
}

#[test]
fn a_value_that_contains_itself_or_is_vast_when_copied_is_refused() {
    #[derive(Debug, Deserialize)]
    enum Chain {
        Next(#[expect(dead_code)] Box<Chain>),
    }

    let too_deep = "the value nests more than 128 deep, or contains itself";
    assert_eq!(refusal::<Serde<Chain>>("var m = new HashMap<>(); m.put(\"Next\", m); m"), too_deep);

    let mut engine = Engine::new();
    engine.set_max_memory(1 << 20);
    let cube = "Collections.nCopies(1000, Collections.nCopies(1000, Collections.nCopies(1000, 0)))";
    assert_eq!(engine.eval::<Vec<Vec<Vec<u8>>>>(cube).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(engine.eval::<Serde<Vec<Vec<Vec<u8>>>>>(cube).unwrap_err().kind(), ErrorKind::MemoryLimit);
    let texts = "Collections.nCopies(10_000, \"x\".repeat(500_000))";
    assert_eq!(engine.eval::<Vec<String>>(texts).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(engine.eval::<Vec<Vec<u8>>>("[[1], [2]]").unwrap(), [[1], [2]]);
}
