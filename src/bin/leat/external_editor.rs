//! Letting the user change some code in their own editor.

use std::io::Write;
use std::process::Command;

use leat::internal::library::io_reason;
use miette::miette;

use crate::run::read_script;

const USUAL_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Opens `text` in the editor that `VISUAL` or `EDITOR` names, and gives it as it was saved.
pub fn edit(text: &str) -> miette::Result<String> {
    let named =
        ["VISUAL", "EDITOR"].iter().find_map(|name| std::env::var(name).ok().filter(|it| !it.trim().is_empty()));
    let editor = named.unwrap_or_else(|| USUAL_EDITOR.to_owned());
    let create = || {
        let mut file = tempfile::Builder::new().prefix("leat-").suffix(".java").tempfile()?;
        writeln!(file, "{}", text.trim_end()).map(|()| file.into_temp_path())
    };
    let path = create().map_err(|error| miette!("cannot write a file for the editor: {}", io_reason(&error)))?;
    // As in git, the variable may hold arguments and quotes, so the shell reads it.
    let status = match cfg!(windows) {
        true => Command::new("cmd").arg("/C").args(editor.split_whitespace()).arg(&path).status(),
        false => Command::new("sh").args(["-c", &format!("{editor} \"$1\""), "sh"]).arg(&path).status(),
    };
    if !status.is_ok_and(|status| status.success()) {
        let help = "set EDITOR to a program that waits until you close the file, such as `nano` or `code --wait`";
        return Err(miette!(help = help, "the editor {editor:?} failed, so nothing is changed"));
    }
    read_script(&path.to_string_lossy())
}
