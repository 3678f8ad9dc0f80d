//! Short labels for records: `Ann` for `Employee[name="Ann", dept="Eng", salary=120]`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::records::{self, Known, Record};
use super::{Step, Trace, reads};
use crate::inspect::text::{fit, width};

/// The most that one field adds to a label.
const WIDEST_FIELD: usize = 14;
/// How many fields a label has at most. Records that these do not tell apart are numbered.
const MOST_FIELDS: usize = 3;

/// A label, and the record that it stands for.
pub struct Label {
    pub label: String,
    pub value: String,
    /// The pipeline that shows it first.
    pub pipeline: Option<usize>,
}

/// Puts labels in place of the numbers in the steps, says which fields each stage reads, and makes the legend.
pub fn apply(trace: &mut Trace, known: &Known) {
    let mentions = |step: &Step| Vec::from_iter(step.marked_texts().flat_map(records::numbers));
    let labels = choose(known, trace.steps.iter().flat_map(mentions).collect());
    let mut listed = HashSet::default();
    for step in &trace.steps {
        for number in mentions(step).into_iter().filter(|number| listed.insert(*number)) {
            let (label, value) = (labels[&number].text.clone(), whole(&known.records[number]));
            trace.legend.push(Label { label, value, pipeline: step.pipeline });
        }
    }
    let is_in_label = |number, field| labels.get(&number).is_some_and(|label| label.fields.contains(&field));
    reads::apply(trace, known, is_in_label);
    let plain = |number| labels[&number].text.clone();
    for part in trace.pipelines.iter_mut().flat_map(|pipeline| &mut pipeline.parts) {
        part.label = records::replace(&part.label, plain);
    }
    for step in trace.steps.iter_mut().filter(|step| !step.kind.is_print()) {
        // The sentence gives the fields that were read with the first mention of their record.
        let mut subject = step.subject.filter(|_| !step.reads.is_empty());
        let fields: Vec<_> = step.reads.iter().map(|(name, value)| format!("{name}={value}")).collect();
        step.text = records::replace(&step.text, |number| match subject.take_if(|it| *it == number) {
            Some(_) => format!("{} ({})", plain(number), fields.join(", ")),
            None => plain(number),
        });
        step.label.iter_mut().chain(&mut step.keys).for_each(|text| *text = records::replace(text, plain));
    }
}

fn whole(Record { class, fields }: &Record) -> String {
    let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{name}={value}")).collect();
    format!("{class}[{}]", fields.join(", "))
}

struct Chosen {
    text: String,
    /// The positions of the fields that it shows.
    fields: Vec<usize>,
}

fn choose(known: &Known, shown: BTreeSet<usize>) -> HashMap<usize, Chosen> {
    let mut classes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for number in shown {
        let Record { class, fields } = &*known.records[number];
        classes.entry((class, Vec::from_iter(fields.iter().map(|(name, _)| name)))).or_default().push(number);
    }
    let mut classes: Vec<_> = classes.into_values().collect();
    classes.sort();
    let (mut labels, mut taken) = (HashMap::default(), HashSet::<String>::default());
    for numbers in classes {
        let records: Vec<_> = numbers.iter().map(|number| &*known.records[*number]).collect();
        let mut chosen = label_class(&records);
        // A `Pay` made from the employee Ann must not be called `Ann` too.
        if chosen.iter().any(|label| taken.contains(&label.text)) {
            let class = &records[0].class;
            chosen.iter_mut().for_each(|it| it.text = format!("{class}({})", it.text.trim_matches(['(', ')'])));
        }
        taken.extend(chosen.iter().map(|label| label.text.clone()));
        labels.extend(numbers.into_iter().zip(chosen));
    }
    labels
}

/// A different label for each of the records of one class.
fn label_class(records: &[&Record]) -> Vec<Chosen> {
    let all = 0..records[0].fields.len();
    let is_text = |field: &usize| records.iter().all(|record| is_word(&record.fields[*field].1));
    let tuple = |record: &Record| format!("({})", Vec::from_iter(record.fields.iter().map(|it| &*it.1)).join(", "));
    if !all.clone().any(|field| is_text(&field)) && records.iter().all(|it| width(&tuple(it)) <= WIDEST_FIELD) {
        return records.iter().map(|record| Chosen { text: tuple(record), fields: all.clone().collect() }).collect();
    }
    let everyone: Vec<_> = (0..records.len()).collect();
    let variety =
        |field: usize, group: &[usize]| group.iter().map(|at| cell(records[*at], field)).collect::<HashSet<_>>().len();
    // A name that a few records share says more than a salary that none do.
    let merit = |field: &usize| {
        let variety = variety(*field, &everyone);
        (is_text(field) && variety * 2 >= records.len(), variety, Reverse(*field))
    };
    let first = all.clone().max_by_key(merit).unwrap_or(0);
    let name = if is_text(&first) { String::new() } else { format!("{}=", records[0].fields[first].0) };
    let start = |record: &&Record| Chosen { text: format!("{name}{}", cell(record, first)), fields: vec![first] };
    let mut labels: Vec<_> = records.iter().map(start).collect();
    for round in 1..=MOST_FIELDS {
        let mut groups: HashMap<String, Vec<usize>> = HashMap::default();
        labels.iter().enumerate().for_each(|(at, label)| groups.entry(label.text.clone()).or_default().push(at));
        for group in groups.values().filter(|group| group.len() > 1) {
            let best = all.clone().max_by_key(|field| (variety(*field, group), Reverse(*field)));
            let field = best.filter(|field| round < MOST_FIELDS && variety(*field, group) > 1);
            for (number, at) in (1..).zip(group) {
                labels[*at].text += &field.map_or(format!("#{number}"), |it| format!("/{}", cell(records[*at], it)));
                labels[*at].fields.extend(field);
            }
        }
    }
    labels
}

/// Whether a preview is that of a string with something in it, or of an enum constant.
fn is_word(preview: &str) -> bool {
    let is_constant = preview.starts_with(char::is_uppercase) && !preview.contains(['[', ' ']);
    is_constant || preview.starts_with('"') && !preview.trim_matches(['"', ' ']).is_empty()
}

fn cell(record: &Record, field: usize) -> String {
    let preview = &record.fields[field].1;
    fit(if is_word(preview) { preview.trim_matches('"') } else { preview }, WIDEST_FIELD)
}
