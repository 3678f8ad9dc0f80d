//! The checks of an exercise: calls of the learner's method, each with comments that say what it must do.

use std::ops::Range;

use crate::syntax::{TokenKind, tokens};

#[derive(Clone, Default)]
pub struct Check {
    /// An expression that calls the method.
    pub call: String,
    /// Its value, as Java prints it.
    pub gives: Option<String>,
    /// The simple name of the exception's class.
    pub throws: Option<String>,
    pub prints: Option<String>,
    /// How many elements may be pulled at most.
    pub pulls: Option<u64>,
    /// How many close handlers must run.
    pub closes: Option<u64>,
    /// Any other comment. A learner who fails the check is shown it.
    pub remark: Option<String>,
}

impl Check {
    /// If not, the solution's result is the right one.
    pub fn states_result(&self) -> bool {
        self.gives.is_some() || self.throws.is_some() || self.prints.is_some()
    }

    fn add(&mut self, comment: &str) -> Result<(), String> {
        let (verb, rest) = comment.split_once(' ').map_or((comment, ""), |(verb, rest)| (verb, rest.trim()));
        let count = || {
            let number = rest.split_whitespace().find_map(|word| word.parse().ok());
            number.ok_or_else(|| format!("`// {comment}` needs a number, as in `// pulls at most 3` or `// closes 1`"))
        };
        match verb {
            "gives" => self.gives = Some(rest.to_owned()),
            "throws" => self.throws = Some(rest.rsplit('.').next().unwrap_or(rest).to_owned()),
            "prints" => self.prints = Some(rest.to_owned()),
            "pulls" => self.pulls = Some(count()?),
            "closes" => self.closes = Some(count()?),
            _ => {
                self.remark = Some(self.remark.take().map_or(comment.to_owned(), |start| format!("{start} {comment}")))
            }
        }
        Ok(())
    }
}

/// The checks in a block of code, and the names that its `// uses` comments ask for.
pub fn parse(code: &str) -> Result<(Vec<Check>, Vec<String>), String> {
    let (mut checks, mut uses, mut depth) = (Vec::<(Range<usize>, Check)>::new(), Vec::new(), 0);
    for token in tokens(code) {
        let comment = token.text.strip_prefix("//").map(str::trim).filter(|_| token.kind == TokenKind::Comment);
        match (comment, checks.last_mut()) {
            (Some(comment), _) if comment.starts_with("uses ") => {
                uses.extend(comment.split([' ', ',']).skip(1).filter(|name| !name.is_empty()).map(str::to_owned));
            }
            (Some(comment), Some((_, check))) => check.add(comment)?,
            _ if token.kind == TokenKind::Comment || token.text == ";" && depth == 0 => {}
            (_, Some((call, _))) if depth > 0 || token.text == "." || !code[call.end..token.start].contains('\n') => {
                call.end = token.range().end;
            }
            _ => checks.push((token.range(), Check::default())),
        }
        depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
    }
    if checks.is_empty() {
        return Err("`## Checks` needs a ```java block with a call on each line, as in `twice(2) // gives 4`".into());
    }
    Ok((checks.into_iter().map(|(call, check)| Check { call: code[call].to_owned(), ..check }).collect(), uses))
}
