//! `:list`, `:edit`, `:drop` and `:history`, which work on what has been typed.

use leat::internal::compile::Type;
use leat::internal::inspect::{Ink, inert};
use leat::internal::source::{SourceId, nearest};
use leat::internal::syntax::ast::{Script, StatementKind};
use leat::internal::syntax::{self, Token, TokenKind};
use leat::internal::value::Value;
use miette::miette;

use super::commands::Invocation;
use super::pieces;
use super::program::{code_tokens, declared_in};
use super::save::Ending;
use super::shell::{Answer, Shell};
use crate::external_editor;
use crate::inspect::look;

/// An input that has compiled.
struct Snippet {
    number: usize,
    text: String,
    /// The variables, functions and types that it declares, or the numbered result that it gave.
    names: Vec<String>,
    /// Whether all of those have been dropped or declared again.
    is_gone: bool,
}

/// What a tree declares: each name, and what a later declaration must share to replace it.
fn declarations(tree: &Script) -> Vec<(String, String)> {
    let of_statement = |statement: &syntax::ast::Statement| match &statement.kind {
        StatementKind::Function(it) => vec![(it.name.text.to_string(), format!("{:?}", super::save::overload(it)))],
        StatementKind::Type(it) => vec![(it.name.text.to_string(), "type".into())],
        _ => declared_in(statement).iter().map(|it| (it.name.text.to_string(), "variable".into())).collect(),
    };
    tree.statements.iter().flat_map(of_statement).collect()
}

impl Shell {
    pub fn list(&mut self, wanted: &str) -> Answer {
        let snippets = match wanted {
            "all" | "-all" => self.snippets(),
            "" => self.snippets().into_iter().filter(|snippet| !snippet.is_gone).collect(),
            _ => self.find_snippets(wanted)?,
        };
        if snippets.is_empty() {
            return self.note("there is nothing to list");
        }
        snippets.iter().try_for_each(|snippet| self.say_numbered(snippet.number, &snippet.text))
    }

    pub fn history(&mut self, _: &str) -> Answer {
        (1..).zip(&self.typed).try_for_each(|(number, text)| self.say_numbered(number, text))
    }

    /// Opens inputs in the user's editor, and runs what is saved if that differs.
    pub fn edit(&mut self, wanted: &str) -> Answer {
        // The last input may not have compiled, which is when an editor helps most.
        let before = match wanted {
            "" => self.typed.iter().rfind(|text| Invocation::of(text).is_none()).cloned().unwrap_or_default(),
            _ => Vec::from_iter(self.find_snippets(wanted)?.into_iter().map(|snippet| snippet.text)).join("\n"),
        };
        let after = external_editor::edit(&before).map_err(|report| self.fail(report))?;
        if after.trim() == before.trim() {
            return self.note("nothing is changed");
        }
        pieces::split(after.trim_end()).iter().try_for_each(|piece| self.submit(piece.trim_end()))
    }

    /// Takes names out of the session, and lets go of their values.
    pub fn drop_names(&mut self, wanted: &str) -> Answer {
        let help = "write `:drop NAME`, or give a number from `:list`";
        if wanted.is_empty() {
            return Err(self.fail(miette!(help = help, "`:drop` needs a name")));
        }
        for word in words(wanted) {
            let snippets = self.find_snippets(word)?.into_iter().filter(|snippet| !snippet.is_gone);
            let mut names: Vec<_> = snippets.flat_map(|snippet| snippet.names).collect();
            names.retain(|name| name == word || word.parse::<usize>().is_ok());
            names.dedup();
            if names.is_empty() {
                return Err(self.fail(miette!(help = help, "input {word} declares nothing that is still there")));
            }
            for name in names {
                if self.session.declared().get(&name).is_some_and(|value| value.identity().is_some()) {
                    self.session.declare(&name, Value::Null, Type::Dynamic);
                }
                self.previous.take_if(|previous| previous.name == name);
                self.note(&format!("dropped {name}"))?;
                self.transcript.dropped.insert(name);
            }
        }
        // This closes what the values held open, and reports it.
        self.enter(|_| Ok(())).map_err(|error| self.fail_run(&error))
    }

    /// Refuses code that uses a dropped name without declaring it again.
    pub fn refuse_dropped(&self, text: &str) -> Answer {
        let tokens: Vec<_> = code_tokens(text).collect();
        let is_used = |name: &&String| {
            let is_member = |at: usize| at > 0 && matches!(tokens[at - 1].text, "." | "::");
            let mut mentions = (0..tokens.len()).filter(|at| tokens[*at].text == **name && !is_member(*at)).peekable();
            mentions.peek().is_some() && !mentions.any(|at| is_declared_at(&tokens, at))
        };
        let Some(name) = self.transcript.dropped.iter().find(is_used) else { return Ok(()) };
        Err(self.fail(miette!(help = "declare it again; `:list all` shows what it was", "`{name}` has been dropped")))
    }

    /// Makes the names that an input declares usable again.
    pub fn revive(&mut self, tree: &Script) {
        declarations(tree).iter().for_each(|(name, _)| _ = self.transcript.dropped.remove(name));
    }

    fn snippets(&self) -> Vec<Snippet> {
        let (mut snippets, mut later) = (Vec::new(), Vec::new());
        for (at, (text, ending)) in self.transcript.entries.iter().enumerate().rev() {
            let mut own = syntax::parse(text, SourceId(0)).map(|tree| declarations(&tree)).unwrap_or_default();
            if let Ending::Gave(name) = ending {
                own.push((name.clone(), "variable".into()));
            }
            let is_gone = |it: &(String, String)| later.contains(it) || self.transcript.dropped.contains(&it.0);
            let is_gone = !own.is_empty() && own.iter().all(is_gone);
            let names = own.iter().map(|(name, _)| name.clone()).collect();
            snippets.push(Snippet { number: at + 1, text: text.clone(), names, is_gone });
            later.extend(own);
        }
        snippets.reverse();
        snippets
    }

    /// The inputs with these numbers, and the current declarations of these names.
    fn find_snippets(&self, wanted: &str) -> Answer<Vec<Snippet>> {
        let mut snippets = self.snippets();
        let is_meant = |snippet: &Snippet, word: &str| {
            word.parse() == Ok(snippet.number) || !snippet.is_gone && snippet.names.iter().any(|name| name == word)
        };
        if let Some(word) = words(wanted).find(|word| !snippets.iter().any(|snippet| is_meant(snippet, word))) {
            let names = snippets.iter().filter(|it| !it.is_gone).flat_map(|it| it.names.iter().map(String::as_str));
            let help =
                nearest(word, names).map_or("`:list` shows the inputs".into(), |it| format!("did you mean `{it}`?"));
            return Err(self.fail(miette!(help = help, "no input has the name or number `{}`", inert(word))));
        }
        snippets.retain(|snippet| words(wanted).any(|word| is_meant(snippet, word)));
        Ok(snippets)
    }

    fn say_numbered(&self, number: usize, text: &str) -> Answer {
        let lines: Vec<_> =
            text.trim_end().lines().map(|line| inert(&line.replace('\t', "    ")).into_owned()).collect();
        self.say(&format!("{} {}", look().paint(Ink::Faint, &format!("{number:4} :")), lines.join("\n       ")))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', ',', ';']).filter(|word| !word.is_empty())
}

/// Whether the name at a position may be declared there: it follows a type, or it is a lambda's parameter.
fn is_declared_at(tokens: &[Token], at: usize) -> bool {
    let follows_type = tokens[..at].last().is_some_and(|before| match before.kind {
        TokenKind::Keyword => {
            !matches!(before.text, "return" | "new" | "throw" | "else" | "case" | "instanceof" | "yield")
        }
        _ => before.kind == TokenKind::Name || matches!(before.text, "]" | "..."),
    });
    let is_initialized = tokens.get(at + 1).is_some_and(|next| matches!(next.text, "=" | "(" | ":"));
    let follows_generic_type =
        is_initialized && tokens[..at].last().is_some_and(|it| matches!(it.text, ">" | ">>" | ">>>"));
    let mut after = tokens[at + 1..].iter().skip_while(|token| token.kind == TokenKind::Name || token.text == ",");
    let is_parameter = after.find(|token| token.text != ")").is_some_and(|token| token.text == "->");
    follows_type || follows_generic_type || is_parameter
}
