//! The batch path.

mod agreement;
mod coverage;
mod generator;
mod lines;
mod objects;

use std::sync::{Arc, Mutex};

use leat::internal::exec::{Observer, Settings};
use leat::{Dialect, Engine, ErrorKind, Session};
use miette::Diagnostic;

const PRELUDE: &str = include_str!("prelude.leat");
/// What the leat dialect has without it.
const JAVA_PRELUDE: &str =
    "import static java.util.stream.Collectors.*; void print(Object it) { System.out.println(it); }";

/// A session that has run the prelude.
struct Runner {
    session: Session,
    printed: Arc<Mutex<String>>,
}

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Seen {
    /// The value as it prints, or the error with its labels.
    result: Result<String, String>,
    effects: String,
}

impl Runner {
    fn new(dialect: Dialect, optimize: bool, observer: Option<Arc<dyn Observer>>) -> Runner {
        let (mut engine, printed) = (Engine::new(), Arc::new(Mutex::new(String::new())));
        let sink = printed.clone();
        engine
            .set_dialect(dialect)
            .set_optimize(optimize)
            .set_threads(2)
            .on_print(move |text| *sink.lock().unwrap() += text);
        engine.change_service(|settings: &mut Settings| settings.observer = observer);
        let mut session = engine.session();
        if dialect == Dialect::Java {
            session.eval::<()>(JAVA_PRELUDE).unwrap();
        }
        session.eval::<()>(PRELUDE).unwrap();
        Runner { session, printed }
    }

    fn compiles(&mut self, pipeline: &str) -> bool {
        self.session.eval::<()>(&format!("if (shared < 0) print(new Object[] {{ {pipeline} }});")).is_ok()
    }

    fn run(&mut self, pipeline: &str) -> Seen {
        let result = self
            .session
            .eval(&format!("reset(); random.setSeed(5); Arrays.deepToString(new Object[] {{ {pipeline} }})"));
        let result = result.map_err(|error| {
            assert_eq!(error.kind(), ErrorKind::Exception, "{pipeline}: {error}");
            let labels = error.labels().into_iter().flatten().map(|label| format!("{label:?}"));
            labels.fold(
                format!("{:?} {:?}", error.exception_class(), error.help().map(|it| it.to_string())),
                |all, it| all + &it,
            )
        });
        self.session
            .eval::<()>(
                "print(shared + \" \" + Arrays.hashCode(scratch) + \" \" + list.size() + \" \" + random.nextInt());",
            )
            .unwrap();
        Seen { result, effects: std::mem::take(&mut self.printed.lock().unwrap()) }
    }
}
