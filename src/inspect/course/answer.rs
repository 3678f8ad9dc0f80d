//! Making a script of a learner's answer, which may be an expression, some statements, a file of methods or a class.

use std::collections::HashSet;
use std::ops::Range;

use super::{Check, Exercise};
use crate::syntax::{Token, TokenKind, tokens};

/// Stands for the dots in a method that has not been written yet, so that the rest of its file compiles.
const UNWRITTEN: &str = "throw new UnsupportedOperationException();";

/// The method that an exercise asks for.
pub struct Method {
    name: String,
    /// All that comes before its body.
    header: String,
    pub starter: String,
}

impl Method {
    pub fn of(starter: &str) -> Result<Method, String> {
        let (name, body) =
            declarations(starter).into_iter().filter_map(method).next_back().ok_or(
                "its last block before `## Checks` must be a method, as in `int twice(int n) { return ...; }`",
            )?;
        let header = starter[..starter.rfind(body).unwrap_or(0)].trim().to_owned();
        Ok(Method { name: name.to_owned(), header, starter: starter.to_owned() })
    }

    fn is_void(&self) -> bool {
        tokens(&self.header).any(|token| token.text == "void")
    }

    /// Its body, if `code` declares it outside any class.
    fn body_in<'a>(&self, code: &'a str) -> Option<&'a str> {
        declarations(code).into_iter().filter_map(method).rfind(|(name, _)| *name == self.name).map(|(_, body)| body)
    }

    /// The name of the class in `file` that declares it, and where that class's members are.
    fn class_in<'a>(&self, file: &'a str) -> Option<(&'a str, Range<usize>)> {
        top_level(file).split_inclusive(|token| token.text == "}").find_map(|declaration| {
            let name = declaration.windows(2).find(|pair| pair[0].text == "class")?[1].text;
            // A class that lacks its last brace is still an answer, and gets a syntax error.
            let members = match declaration {
                [.., open, close] if open.text == "{" => open.range().end..close.start,
                _ => declaration.last()?.range().end..file.len(),
            };
            self.body_in(&file[members.clone()]).map(|_| (name, members))
        })
    }
}

impl Exercise {
    /// Whether a file holds this exercise's method.
    pub fn is_answered_in(&self, file: &str) -> bool {
        self.body_in(file).is_some()
    }

    /// Whether an answer is empty, or its method is still as the learner was given it.
    pub fn is_blank(&self, answer: &str) -> bool {
        let given = self.method.body_in(&self.method.starter).map(words);
        words(answer).is_empty() || self.body_in(answer).map(words) == given
    }

    /// An answer as a whole method, to edit it further. `None` if it is blank.
    pub fn file_with(&self, answer: &str) -> Option<String> {
        let whole =
            || if self.is_answered_in(answer) { answer.trim_end().to_owned() } else { self.method_with(answer) };
        (!self.is_blank(answer)).then(whole)
    }

    /// The script that runs one check. The answer comes first, so that an error has the line that the learner sees.
    pub fn script(&self, answer: &str, Check { call, .. }: &Check) -> String {
        let own = without_dots(&self.file_with(answer).unwrap_or_default());
        // What follows a bracket that is never closed would get the blame for it.
        if top_level(&own).last().is_some_and(|token| token.kind == TokenKind::Open) {
            return own;
        }
        let own = self.without_other_answers(&own, call);
        let class = self.method.class_in(&own).filter(|_| self.method.body_in(&own).is_none());
        let members = class.as_ref().map_or("", |(_, members)| &own[members.clone()]);
        let given = self.given_apart_from(&[declarations(&own), declarations(members)].concat());
        let (imports, given): (Vec<_>, Vec<_>) = given.into_iter().partition(|it| it.starts_with("import "));
        // The imports go on the answer's first line, or after its `package`, which must come before them.
        let (package, rest) = own.split_at(package_end(&own));
        let imports = imports.join(" ");
        let Some((class, members)) = class else {
            return format!("{package}{imports}{rest}\n;{}\n{call}", given.join("\n"));
        };
        // The check and its data become a last method of the class, since that may declare the types which they name.
        let (outside, data): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|it| type_name(it).is_some() || method(it).is_some());
        let ending = if self.method.is_void() { format!("{call}; return null;") } else { format!("return {call};") };
        let check = format!("Object runCheck() throws Throwable {{ {} {ending} }}", data.join("\n"));
        let (to_last_member, from_last_brace) = rest.split_at(members.end - package.len());
        let outside = outside.join("\n");
        format!("{package}{imports}{to_last_member}{check}{from_last_brace}\n{outside}\nnew {class}().runCheck()")
    }

    /// A file with spaces in place of what belongs to other exercises: the methods that this one never reaches, and the
    /// second copy of a type. Those could name a type that only their own exercise gives, or have a mistake.
    fn without_other_answers(&self, file: &str, call: &str) -> String {
        let mut all = declarations(file);
        // A supertype may call a method that the file itself never names.
        let has_supertype =
            |before: &str| top_level(before).iter().any(|token| matches!(token.text, "extends" | "implements"));
        let mut named = HashSet::from([self.method.name.as_str(), "toString", "equals", "hashCode"]);
        if let Some((class, members)) = self.method.class_in(file).filter(|(_, it)| !has_supertype(&file[..it.start])) {
            named.insert(class);
            all.retain(|it| !range_in(file, it).contains(&members.start));
            all.extend(declarations(&file[members]));
        }
        let mut unreached = Vec::new();
        named.extend(self.given.iter().flat_map(|block| words(block)).chain(words(call)));
        let (mut types, mut copies) = (HashSet::new(), Vec::new());
        for declaration in all {
            match method(declaration) {
                _ if type_name(declaration).is_some() && !types.insert(words(declaration)) => copies.push(declaration),
                Some((name, _)) if declaration.ends_with('}') => unreached.push((name, declaration)),
                _ => named.extend(words(declaration)),
            }
        }
        while let Some(at) = unreached.iter().position(|(name, _)| named.contains(name)) {
            named.extend(words(unreached.swap_remove(at).1));
        }
        let mut out = file.to_owned();
        for declaration in unreached.into_iter().map(|(_, declaration)| declaration).chain(copies) {
            let blank: String = declaration.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            out.replace_range(range_in(file, declaration), &blank);
        }
        out
    }

    /// The declarations that the exercise gives, without those that the learner has copied into the answer.
    fn given_apart_from(&self, declared: &[&str]) -> Vec<&str> {
        let is_copy = |copy: &str, given: &str| {
            words(copy) == words(given) || type_name(given).is_some_and(|name| type_name(copy) == Some(name))
        };
        let given = self.given.iter().flat_map(|block| declarations(block));
        given.filter(|given| !declared.iter().any(|it| is_copy(it, given))).collect()
    }

    fn body_in<'a>(&self, file: &'a str) -> Option<&'a str> {
        self.method.body_in(file).or_else(|| self.method.body_in(&file[self.method.class_in(file)?.1]))
    }

    fn method_with(&self, answer: &str) -> String {
        let (outline, header) = (top_level(answer), &self.method.header);
        let last = outline.iter().rfind(|token| token.text != ";");
        let code = answer[..last.map_or(0, |token| token.range().end)].trim().replace('\n', "\n    ");
        let is_statement = |token: &Token| {
            matches!(token.text, "return" | "try" | "for" | "while" | "if")
                || token.text == ";" && last.is_some_and(|last| token.start < last.start)
        };
        let opening = if self.method.is_void() || outline.iter().any(is_statement) { "" } else { "return " };
        let is_block = opening.is_empty() && code.ends_with('}') && outline.last().is_some_and(|it| it.text != ";");
        format!("{header} {{\n    {opening}{code}{}\n}}", if is_block { "" } else { ";" })
    }
}

/// Where a slice of `file` lies in it.
fn range_in(file: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - file.as_ptr().addr();
    start..start + part.len()
}

/// Where the `package` line of a file ends, or 0 if it has none.
fn package_end(file: &str) -> usize {
    let line = declarations(file).into_iter().next().filter(|first| first.starts_with("package "));
    line.map_or(0, |line| range_in(file, line).end)
}

fn code_tokens(code: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(code).filter(|token| token.kind != TokenKind::Comment)
}

/// What tells one piece of code from another, whatever its layout.
fn words(code: &str) -> Vec<&str> {
    code_tokens(code).map(|token| token.text).collect()
}

/// A file with a statement in place of each `return ...;` and each `{ ... }`.
fn without_dots(file: &str) -> String {
    let (all, mut out) = (Vec::from_iter(code_tokens(file)), file.to_owned());
    for three in all.windows(3).rev() {
        match [0, 1, 2].map(|at| three[at].text) {
            ["return", "...", ";"] => out.replace_range(three[0].start..three[2].range().end, UNWRITTEN),
            ["{", "...", "}"] => out.replace_range(three[1].range(), UNWRITTEN),
            _ => {}
        }
    }
    out
}

/// The tokens that lie within no brackets, and those brackets themselves.
fn top_level(code: &str) -> Vec<Token<'_>> {
    let mut depth = 0;
    let is_outside = |token: &Token| {
        depth -= i32::from(token.kind == TokenKind::Close);
        let is_outside = depth <= 0;
        depth += i32::from(token.kind == TokenKind::Open);
        is_outside
    };
    code_tokens(code).filter(is_outside).collect()
}

/// The text of each declaration or statement that lies within no brackets.
fn declarations(code: &str) -> Vec<&str> {
    let outline = top_level(code);
    let goes_on = |last: &Token, next: &Token| match last.text {
        "}" => matches!(next.text, ";" | "," | "." | "else" | "catch" | "finally"),
        text => text != ";",
    };
    outline.chunk_by(goes_on).map(|own| &code[own[0].start..own[own.len() - 1].range().end]).collect()
}

/// The name and the body of the method that a declaration declares.
fn method(declaration: &str) -> Option<(&str, &str)> {
    let outline = top_level(declaration);
    (1..outline.len()).find_map(|at| match &outline[at - 1..] {
        [before, name, open, _, rest @ ..] if name.kind == TokenKind::Name && open.text == "(" => {
            let is_declared = !matches!(before.text, "record" | "new") && matches!(rest.first()?.text, "{" | "throws");
            Some((name.text, &declaration[rest.iter().find(|token| is_declared && token.text == "{")?.start..]))
        }
        _ => None,
    })
}

/// The name of the type that a declaration declares.
fn type_name(declaration: &str) -> Option<&str> {
    let declares = |pair: &&[Token]| {
        matches!(pair[0].text, "record" | "class" | "enum" | "interface") && pair[1].kind == TokenKind::Name
    };
    top_level(declaration).windows(2).find(declares).map(|pair| pair[1].text)
}
