//! The lessons, which are the Markdown files in `lessons/`.

macro_rules! lessons {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons/", $name, ".md")))),*]
    };
}

const FILES: &[(&str, &str)] = &lessons!(
    "01-laziness" "02-single-use" "03-barriers" "04-short-circuits" "05-iterate" "06-characteristics"
    "07-sorted-distinct" "08-flat-map" "09-collectors" "10-closing" "11-suppressed" "12-parallel-order" "13-five-dice"
);

pub struct Lesson {
    pub number: usize,
    pub name: &'static str,
    pub title: &'static str,
    pub introduction: &'static str,
    pub script: &'static str,
    pub explanation: &'static str,
}

impl Lesson {
    pub fn all() -> Vec<Lesson> {
        FILES.iter().filter_map(|(file, text)| Lesson::parse(file, text)).collect()
    }

    /// A file has a title, an introduction, a block of Java, a block of its output and an explanation. The output is
    /// for readers and tests: a learner is shown what the script really prints.
    fn parse(file: &'static str, text: &'static str) -> Option<Lesson> {
        let (number, name) = file.split_once('-')?;
        let (title, rest) = text.strip_prefix("# ")?.split_once('\n')?;
        let (introduction, rest) = rest.split_once("```java")?;
        let (script, rest) = rest.split_once("```")?;
        let (_, explanation) = rest.rsplit_once("```")?;
        let [title, introduction, script, explanation] = [title, introduction, script, explanation].map(str::trim);
        Some(Lesson { number: number.parse().ok()?, name, title, introduction, script, explanation })
    }

    pub fn is_called(&self, wanted: &str) -> bool {
        wanted.parse() == Ok(self.number) || self.name.replace('-', "").eq_ignore_ascii_case(&wanted.replace('-', ""))
    }
}
