//! Completion. None of the user's code runs: types are [guessed](guess) from the text and from what variables hold.

mod guess;
mod results;
mod sample;
mod shape;

use leat::internal::compile::UNPREFIXED;
use leat::internal::library::classes;
use leat::internal::syntax::{Token, TokenKind, tokens};
use leat::internal::value::{Member, NativeClass, Role, exception};

use super::commands::{ALIASES, COMMANDS, Invocation, Takes};
use super::continuation::is_continuation;
use super::program::code_tokens;
use super::shell::Shell;
use guess::Guesser;
use shape::{Shape, written};

const KEYWORDS: &str = "boolean break case catch char class continue default double else enum extends false final \
    finally for if implements import instanceof int interface long new null public record return static switch this \
    throw true try var void while yield";

/// Where the word at the end of `text` starts, and what it could become.
pub fn complete(shell: &Shell, text: &str) -> (usize, Vec<String>) {
    let start = text.trim_end_matches(|it: char| it.is_alphanumeric() || matches!(it, '_' | '$')).len();
    let (before, word) = text.split_at(start);
    let is_doc = Invocation::of(before).is_some_and(|it| it.takes() == Some(Takes::Name));
    let mut words = if matches!(before.trim_start(), ":" | "/") {
        let names = COMMANDS.iter().map(|it| it.name).chain(ALIASES.iter().map(|(alias, _)| *alias));
        names.filter(|name| name.chars().all(char::is_alphabetic)).map(str::to_owned).collect()
    } else if tokens(text).last().is_some_and(|last| last.kind == TokenKind::Comment && last.range().end > start) {
        Vec::new()
    } else {
        words_after(shell, &code_of(shell, before), is_doc)
    };
    let is_exact = words.iter().any(|it| it.starts_with(word));
    words
        .retain(|it| if is_exact { it.starts_with(word) } else { it.to_lowercase().starts_with(&word.to_lowercase()) });
    words.sort_unstable();
    // Of `sorted(` and `sorted()`, the first leaves both open.
    words.dedup_by(|later, first| later == first || later.strip_suffix(')') == Some(first));
    (start, words)
}

pub fn is_in_string(text: &str) -> bool {
    tokens(text).last().is_some_and(|last| last.kind == TokenKind::String && !last.is_closed)
}

/// The parameters and help of the library method whose `(` ends `text`.
pub fn signature(shell: &Shell, text: &str) -> Option<String> {
    let code = code_of(shell, text);
    let tokens: Vec<_> = code_tokens(&code).collect();
    let [before @ .., name, Token { text: "(", .. }] = &tokens[..] else { return None };
    let members = match before {
        [receiver @ .., Token { text: ".", .. }] => Guesser::new(shell, receiver).whole()?.members(),
        _ if shell.session.declared().function(name.text).is_some() => return None,
        _ => UNPREFIXED.iter().flat_map(|class| Shape::Statics(class).members()).collect(),
    };
    let (_, member) = members.into_iter().find(|(_, member)| member.name == name.text)?;
    Some(format!("{}  {}", member.signature().split_once('(')?.1, member.help()))
}

/// The library members that an expression has, each with its class.
pub fn library_members(shell: &Shell, expression: &str) -> Vec<(&'static NativeClass, &'static Member)> {
    let tokens: Vec<_> = code_tokens(expression).collect();
    Guesser::new(shell, &tokens).whole().map_or_else(Vec::new, |shape| shape.members())
}

/// Whether a script writes this class by its simple name alone. The others are nested, or only group methods.
pub fn is_top_level(class: &NativeClass) -> bool {
    !class.name.contains('$') && !matches!(class.name, "AnyFunction" | "Array" | "Globals" | "Lambda")
}

/// The code in what is typed: without a command's name, and after whatever it continues.
fn code_of(shell: &Shell, text: &str) -> String {
    let code = Invocation::of(text).map_or(text, |invocation| invocation.argument);
    let Some(previous) = shell.previous.as_ref().filter(|_| is_continuation(code)) else { return code.to_owned() };
    // Only its text tells what the elements of a stream are.
    let is_stream = shell.session.declared().get(&previous.name).is_some_and(|it| it.type_name() == "Stream");
    let tells = |text: &&String| is_stream && !library_members(shell, text).is_empty();
    format!("{}{code}", previous.in_full.as_ref().filter(tells).unwrap_or(&previous.name))
}

/// Every word that could follow `code`. A topic of `:doc` may be any member, and has no brackets.
fn words_after(shell: &Shell, code: &str, is_doc: bool) -> Vec<String> {
    let tokens: Vec<_> = code_tokens(code).collect();
    let (mut words, is_bare) = match &tokens[..] {
        [receiver @ .., Token { text: selector @ ("." | "::"), .. }] => {
            let is_bare = is_doc || *selector == "::";
            let shape = Guesser::new(shell, receiver).whole();
            let instance = shape.as_ref().filter(|_| is_bare).and_then(Shape::instance);
            (shape.iter().chain(&instance).flat_map(|shape| shape.words(shell)).collect(), is_bare)
        }
        [.., Token { text: "new", .. }] => (type_names(shell, Some(Role::Constructor)), false),
        [] if is_doc => {
            let members = classes().flat_map(NativeClass::own_members).map(written);
            (members.chain(type_names(shell, None)).collect(), true)
        }
        _ => (names_in_scope(shell, &tokens), false),
    };
    if is_bare {
        words.iter_mut().for_each(|word| word.truncate(word.find('(').unwrap_or(word.len())));
    }
    words
}

fn names_in_scope(shell: &Shell, typed: &[Token]) -> Vec<String> {
    let declared = shell.session.declared();
    let mut names = type_names(shell, None);
    names.extend(declared.variables().into_iter().map(|(name, _)| name.to_owned()));
    names.extend(declared.functions().into_iter().map(|(name, signature)| shape::call(name, &signature)));
    names.extend(UNPREFIXED.iter().flat_map(|class| Shape::Statics(class).words(shell)));
    names.extend(KEYWORDS.split(' ').map(str::to_owned));
    // The parameters and local variables of the text itself.
    let declares = |it: &&[Token]| it[0].kind == TokenKind::Name && matches!(it[1].text, "->" | "=" | ":" | "," | ")");
    names.extend(typed.windows(2).filter(declares).map(|pair| pair[0].text.to_owned()));
    names
}

/// The session's types, the exceptions, and the library's classes: all, or those with a member in this role.
fn type_names(shell: &Shell, role: Option<Role>) -> Vec<String> {
    let fits = |class: &&NativeClass| role.is_none_or(|role| class.own_members().any(|member| member.role == role));
    let library = classes()
        .filter(|class| is_top_level(class))
        .filter(fits)
        .map(NativeClass::simple_name)
        .chain(exception::names());
    let own = shell.session.declared().types().into_iter().map(|class| class.simple_name.clone());
    library.map(str::to_owned).chain(own).collect()
}
