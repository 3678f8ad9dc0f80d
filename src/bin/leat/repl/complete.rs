//! What Tab offers: commands, the topics of `:doc`, and whatever the library's completion finds in code.

use leat::inspect::{Completion, Offer, OfferKind};
use leat::internal::inspect::is_top_level;
use leat::internal::library::classes;
use leat::internal::source::SourceId;
use leat::internal::syntax::{TokenKind, parse, tokens};
use leat::internal::value::{Member, NativeClass, exception};

use super::commands::{ALIASES, COMMANDS, Invocation, Takes};
use super::continuation::is_continuation;
use super::program::{last_expression, named_variable, text_of};
use super::save::Ending;
use super::shell::Shell;

/// Where the word at the cursor starts, and what it could become.
pub fn complete(shell: &Shell, text: &str, cursor: usize) -> (usize, Vec<String>) {
    let start = text[..cursor].trim_end_matches(|it: char| it.is_alphanumeric() || matches!(it, '_' | '$')).len();
    let (before, word) = text[..cursor].split_at(start);
    let topic = Invocation::of(before).filter(|it| it.command().is_some_and(|it| it.name == "doc"));
    let mut words: Vec<_> = if matches!(before.trim_start(), ":" | "/") {
        let names = COMMANDS.iter().map(|it| it.name).chain(ALIASES.iter().map(|(alias, _)| *alias));
        names.filter(|name| name.chars().all(char::is_alphabetic)).map(str::to_owned).collect()
    } else if let Some(topic) = topic {
        topics(shell, topic.argument, word)
    } else {
        let Completion { start, offers, .. } = in_code(shell, text, cursor);
        let is_name = Invocation::of(before).is_some_and(|it| it.takes() == Some(Takes::Name));
        return (start, offers.into_iter().map(|offer| if is_name { offer.name } else { offer.text() }).collect());
    };
    let is_exact = words.iter().any(|it| it.starts_with(word));
    words
        .retain(|it| if is_exact { it.starts_with(word) } else { it.to_lowercase().starts_with(&word.to_lowercase()) });
    words.sort_unstable();
    words.dedup();
    (start, words)
}

pub fn is_in_string(text: &str) -> bool {
    tokens(text).last().is_some_and(|last| last.kind == TokenKind::String && !last.is_closed)
}

/// The parameters of the method whose `(` ends `text`, and the library's help for it.
pub fn signature(shell: &Shell, text: &str) -> Option<String> {
    let code = code_of(shell, text);
    let callee = shell.session.describe(&code, code.strip_suffix('(')?.trim_end().len())?;
    let help = callee.help.map_or(String::new(), |help| format!("  {help}"));
    Some(format!("{}{help}", callee.signature?.split_once('(')?.1))
}

/// The library's members that `expression.name` could mean, each with its class.
pub fn library_members(shell: &Shell, text: &str) -> Vec<(&'static NativeClass, &'static Member)> {
    offers_for(shell, text).into_iter().flat_map(|offer| offer.members).collect()
}

/// A topic may be any member of any class, and after a class's name an instance method too.
fn topics(shell: &Shell, before: &str, word: &str) -> Vec<String> {
    let mut offers = offers_for(shell, &format!("{before}{word}"));
    offers
        .extend(before.strip_suffix('.').into_iter().flat_map(|owner| offers_for(shell, &format!("{owner}::{word}"))));
    let members = classes().flat_map(NativeClass::own_members).map(|member| member.name);
    let classes = classes().filter(|class| is_top_level(class)).map(NativeClass::simple_name).chain(exception::names());
    let library = members.chain(classes).filter(|_| before.is_empty()).map(str::to_owned);
    let offers = offers.into_iter().filter(|offer| offer.kind != OfferKind::Keyword);
    offers.map(|offer| offer.name).chain(library).collect()
}

fn offers_for(shell: &Shell, text: &str) -> Vec<Offer> {
    in_code(shell, text, text.len()).offers
}

fn in_code(shell: &Shell, text: &str, cursor: usize) -> Completion {
    let before = after_its_streams(shell, code_of(shell, &text[..cursor]));
    let dropped = &mut shell.transcript.dropped.iter().map(String::as_str);
    let mut found = shell.session.complete_without(&format!("{before}{}", &text[cursor..]), before.len(), dropped);
    found.start = cursor.saturating_sub(before.len() - found.start);
    found
}

/// The code after the declarations of the streams that it uses, where only their text tells what the elements are.
fn after_its_streams(shell: &Shell, mut code: String) -> String {
    let is_untyped = |name: &&str| shell.session.declared().type_of(name).is_some_and(|it| it == "Stream<dynamic>");
    let streams_in = |code: &str| Vec::from_iter(tokens(code).map(|it| it.text).filter(is_untyped).map(str::to_owned));
    let mut wanted = streams_in(&code);
    for (text, ending) in shell.transcript.entries.iter().rev() {
        let Some(tree) = (!wanted.is_empty()).then(|| parse(text, SourceId(0)).ok()).flatten() else { continue };
        let name = if let Ending::Gave(name) = ending { Some(name.as_str()) } else { named_variable(&tree) };
        if let (Some(name), Some(value)) =
            (name.filter(|name| wanted.iter().any(|it| it == name)), last_expression(&tree))
        {
            let value = text_of(text, value.span);
            code = format!("var {name} = {value};\n{code}");
            wanted.retain(|it| it != name);
            wanted.extend(streams_in(value));
        }
    }
    code
}

/// The code in what is typed: without a command's name, and after whatever it continues.
fn code_of(shell: &Shell, text: &str) -> String {
    let code = Invocation::of(text).map_or(text, |invocation| invocation.argument);
    let previous = shell.previous.as_ref().filter(|_| is_continuation(code));
    format!("{}{code}", previous.map_or("", |previous| &previous.name))
}
