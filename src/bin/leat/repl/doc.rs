//! `:doc`, from the library's own declarations.

use leat::internal::inspect::{Ink, fit, inert, is_top_level};
use leat::internal::library::{AREAS, class_named, classes};
use leat::internal::source::nearest;
use leat::internal::value::{Member, NativeClass, Role, TypeLine, exception};

use super::complete::library_members;
use super::shell::{Answer, Shell};
use crate::inspect::look;

/// For a name that more classes share, the rest are only listed.
const MOST_ENTRIES: usize = 6;

impl Shell {
    pub fn doc(&self, topic: &str) -> Answer {
        let topic = topic.trim_end_matches([';', '(', ')']).replace("::", ".");
        let text = if topic.is_empty() { Some(contents()) } else { self.describe(&topic) };
        self.say(text.ok_or_else(|| self.fail(unknown(&topic)))?.trim_end())
    }

    fn describe(&self, topic: &str) -> Option<String> {
        let (receiver, name) = topic.rsplit_once('.').unwrap_or(("", topic));
        let declared = self.session.declared();
        let functions = declared.functions().into_iter().filter(|(own, _)| *own == topic);
        let signatures: String = functions.map(|(_, signature)| signature + "\n").collect();
        if !signatures.is_empty() {
            return Some(signatures + "  Declared in this session.");
        }
        if let Some(value) = declared.get(topic) {
            let methods = leat::internal::vm::methods_of(&value).into_iter().map(|(name, _)| name).collect();
            return Some(format!("{}\n{}", look().paint(Ink::Bold, &value.type_name()), row("methods", methods)));
        }
        if let Some(class) = class_named(name) {
            return Some(class_entry(class));
        }
        if exception::names().any(|known| known == name) {
            return Some(format!("{name} is an exception.\n{}", class_entry(class_named("Throwable")?)));
        }
        let candidates: Vec<_> = match class_named(receiver.rsplit('.').next().unwrap_or(receiver)) {
            Some(class) => class.all_members().into_iter().map(|member| (class, member)).collect(),
            None if receiver.is_empty() => {
                classes().flat_map(|it| it.own_members().map(move |own| (it, own))).collect()
            }
            None => library_members(self, topic).into_iter().map(|(it, own)| (declarer(it, own), own)).collect(),
        };
        member_entries(candidates.into_iter().filter(|(_, member)| member.name == name).collect())
    }
}

/// The class, at or above this one, that declares a member.
fn declarer(class: &'static NativeClass, member: &Member) -> &'static NativeClass {
    let has_it = |above: &&&NativeClass| above.all_members().iter().any(|its| std::ptr::eq(*its, member));
    class.supertypes.iter().find(has_it).map_or(class, |above| declarer(above, member))
}

fn contents() -> String {
    let area = |(area, classes): &(&str, &[&NativeClass])| {
        row(area, classes.iter().filter(|class| is_top_level(class)).map(|class| class.simple_name()).collect())
    };
    AREAS.iter().map(area).collect::<String>() + "\nTry `:doc Stream`, `:doc flatMap` or `:doc String.split`."
}

fn class_entry(class: &NativeClass) -> String {
    let members = class.all_members();
    let roles = [
        ("new", Role::Constructor),
        ("constants", Role::Constant),
        ("static", Role::Static),
        ("methods", Role::Method),
    ];
    let rows = roles.map(|(title, role)| {
        let members = members.iter().filter(|member| member.role == role);
        if role == Role::Constructor {
            let signatures: Vec<_> = members.map(|it| it.signature().replacen("new", class.simple_name(), 1)).collect();
            return row(title, signatures.iter().map(String::as_str).collect());
        }
        row(title, members.map(|member| member.name).collect())
    });
    let (name, header) = (look().paint(Ink::Bold, class.simple_name()), types([class.shown_header()]));
    format!("{name}\n  {}\n{header}{}", class.help, rows.concat())
}

/// Names after a title, in order. With no names there is no row.
fn row(title: &str, mut names: Vec<&str>) -> String {
    const INDENT: usize = 14;
    names.sort_unstable();
    names.dedup();
    let title = look().paint(Ink::Faint, &format!("{:INDENT$}", format!("  {title}")));
    if names.is_empty() { String::new() } else { format!("{title}{}\n", look().wrap(names, " ", INDENT)) }
}

/// One entry for each declaration, which several classes may share.
fn member_entries(found: Vec<(&NativeClass, &Member)>) -> Option<String> {
    let mut seen = std::collections::HashSet::new();
    let (mut shown, mut others) = (Vec::new(), Vec::new());
    for &(class, member) in &found {
        if shown.len() < MOST_ENTRIES && seen.insert((member.signature(), member.help())) {
            shown.push((class, member));
        } else {
            others.push(class.simple_name());
        }
    }
    others.retain(|other| shown.iter().all(|(class, _)| class.simple_name() != *other));
    let entries: String = shown.iter().map(|(class, member)| member_entry(class, member)).collect();
    (!found.is_empty()).then(|| entries + &row("also in", others))
}

fn member_entry(class: &NativeClass, member: &Member) -> String {
    let owner = match class.simple_name() {
        "Globals" => String::new(),
        // It declares what the four kinds of stream share.
        "BaseStream" => "Stream.".to_owned(),
        name => format!("{name}."),
    };
    let example = member.example().map_or(String::new(), |(script, value)| {
        format!("  {script}  {}\n", look().paint(Ink::Faint, &format!("// {value}")))
    });
    let types = types(type_lines(class, member).iter().map(|line| line.shown(&class.written_name())));
    format!(
        "{}\n  {}\n{types}{example}",
        look().paint(Ink::Bold, &(owner + &member.signature())),
        look().wrap(member.help().split(' '), " ", 2)
    )
}

/// The signatures that concern a class, of a member that it may share with unrelated ones.
fn type_lines(class: &NativeClass, member: &Member) -> Vec<TypeLine> {
    let is_related =
        |owner: &str| class_named(&owner.replace('.', "$")).is_some_and(|owner| owner.is_a(class) || class.is_a(owner));
    let (related, others): (Vec<_>, Vec<_>) = member.type_lines().partition(|line| line.owners().any(is_related));
    if related.is_empty() { others } else { related }
}

fn types(lines: impl IntoIterator<Item = String>) -> String {
    let lines = lines.into_iter().filter(|line| !line.is_empty());
    lines.map(|line| format!("    {}\n", look().paint(Ink::Faint, &line))).collect()
}

fn unknown(topic: &str) -> miette::Report {
    let name = topic.rsplit('.').next().unwrap_or(topic);
    let known = classes().flat_map(|class| class.own_members().map(|it| it.name).chain([class.simple_name()]));
    let help = match nearest(name, known) {
        Some(near) => format!("did you mean `:doc {near}`?"),
        None => "`:doc` alone lists the classes".to_owned(),
    };
    miette::miette!(help = help, "the library has no `{}`", fit(&inert(topic), 60))
}
