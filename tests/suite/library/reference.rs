//! docs/reference/ is made from the declarations. `UPDATE_REFERENCE=1 cargo test reference` writes it again.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use leat::internal::library::AREAS;
use leat::internal::value::{Member, NativeClass, Role, exception};

#[test]
fn reference_pages_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/reference");
    for (file, page) in pages() {
        if env::var_os("UPDATE_REFERENCE").is_some() {
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join(&file), &page).unwrap();
        }
        let stored = fs::read_to_string(folder.join(&file)).unwrap_or_default();
        assert!(stored == page, "{file} is stale: run `UPDATE_REFERENCE=1 cargo test reference`");
    }
}

fn pages() -> Vec<(String, String)> {
    let mut index = String::from(
        "# Library reference\n\nThese pages are generated from the method declarations, and every example runs as a \
         test. In the REPL, `:doc NAME` shows the same.\nWhat the JDK has and leat lacks is in \
         [omitted.md](../omitted.md).\n\nEach member lists its signatures, after the classes that declare them where \
         several do. Those marked `// leat only` are not in JDK 25,\nand `dynamic` in them is a type that only the \
         running script knows. If Java has the member, its example is valid Java.\n\n| Area | Classes |\n|---|---|\n",
    );
    // The class under which each member is described. Classes that share it point there.
    let mut homes: HashMap<String, String> = HashMap::new();
    let mut pages = Vec::new();
    for (area, classes) in AREAS {
        let file = format!("{}.md", area.to_lowercase());
        let names: Vec<_> = classes.iter().map(|class| class.written_name()).collect();
        writeln!(index, "| [{area}]({file}) | {} |", quoted(&names)).unwrap();
        let sections: String = classes.iter().map(|class| section(class, &mut homes)).collect();
        pages.push((file, format!("# {area}\n{sections}")));
    }
    writeln!(index, "| Exceptions | {} |", quoted(exception::names())).unwrap();
    pages.push(("README.md".into(), index));
    pages
}

fn section(class: &NativeClass, homes: &mut HashMap<String, String>) -> String {
    let name = class.written_name();
    let mut section = format!("\n## {name}\n\n```java types\n{}\n```\n\n{}", class.shown_header(), class.help);
    if !class.supertypes.is_empty() {
        let supertypes = class.supertypes.iter().map(|supertype| supertype.written_name());
        write!(section, " It has the methods of {}.", quoted(supertypes)).unwrap();
    }
    let (shared, own): (Vec<_>, Vec<_>) = class.own_members().partition(|it| homes.contains_key(&key(it)));
    for home in shared.iter().map(|member| &homes[&key(member)]).collect::<BTreeSet<_>>() {
        let names = shared.iter().filter(|member| homes[&key(member)] == *home).map(|member| member.name);
        write!(section, " As in `{home}`: {}.", quoted(names.collect::<BTreeSet<_>>())).unwrap();
    }
    section += "\n";
    for member in own {
        homes.insert(key(member), name.clone());
        let signature = match member.role {
            Role::Method => member.signature(),
            Role::Constructor => member.signature().replacen("new", &format!("new {name}"), 1),
            Role::Static | Role::Constant => format!("{name}.{}", member.signature()),
        };
        let (script, value) = member.example().unwrap();
        let types: String = member.type_lines().map(|line| line.shown(&name) + "\n").collect();
        let result = if value.is_empty() { String::new() } else { format!(" gives {}", quoted([value])) };
        write!(section, "\n### `{signature}`\n\n{}\n\n```java types\n{types}```\n\n", member.help()).unwrap();
        writeln!(section, "Example: {}{result}", quoted([script])).unwrap();
    }
    section
}

/// The compiler may give one declaration two addresses, so it is known by what it says.
fn key(member: &Member) -> String {
    format!("{} {:?} {:?}", member.signature(), member.example(), Vec::from_iter(member.type_lines()))
}

fn quoted(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let texts = texts.into_iter().filter(|text| !text.as_ref().is_empty());
    texts.map(|text| format!("`{}`", text.as_ref())).collect::<Vec<_>>().join(", ")
}
