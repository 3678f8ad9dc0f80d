//! A script whose output the learner predicts.

use crate::inspect::text::inert;

pub struct Prediction {
    pub script: String,
    /// What its file says that it prints. That is for readers and tests: a learner is shown what it really prints.
    pub output: Option<String>,
}

impl Prediction {
    /// Where a prediction first goes wrong, or `None` if it is right.
    pub fn difference(predicted: &str, output: &str) -> Option<String> {
        let (predicted, printed) = (words(predicted), words(output));
        let same = predicted.iter().zip(&printed).take_while(|(left, right)| left == right).count();
        let place = printed[..same].last().map_or("First".into(), |word| format!("After {}", inert(word)));
        Some(match (predicted.get(same), printed.get(same)) {
            (None, None) => return None,
            (Some(guess), Some(word)) => format!("{place} comes {}, not {}.", inert(word), inert(guess)),
            (None, Some(word)) => format!("{place} comes {}.", inert(word)),
            (Some(_), None) if same == 0 => "Nothing is printed.".into(),
            (Some(_), None) => format!("{place} comes nothing more."),
        })
    }

    /// Whether a prediction is right as far as it goes, and stops short.
    pub fn is_beginning(predicted: &str, output: &str) -> bool {
        let (predicted, printed) = (words(predicted), words(output));
        predicted.len() < printed.len() && printed.starts_with(&predicted)
    }
}

/// What counts in a prediction. Line breaks, commas, brackets and quotes do not.
fn words(text: &str) -> Vec<&str> {
    text.split(|char: char| char.is_whitespace() || ",;=[]{}\"'".contains(char))
        .filter(|word| !word.is_empty())
        .collect()
}
