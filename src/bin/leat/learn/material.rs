//! Finding the course that the command line names: the built-in one, or Markdown files.

use std::path::{Path, PathBuf};

use leat::inspect::course::Course;
use leat::internal::inspect::inert;
use leat::internal::library::io_reason;
use miette::miette;

use crate::options::refuse;
use crate::run::read_script;

pub struct Material {
    pub course: Course,
    /// The command that takes it.
    pub command: String,
    /// What the progress file calls it.
    pub key: String,
    /// The folder of its files.
    pub folder: Option<PathBuf>,
}

impl Material {
    /// The material, and the position of the unit that is asked for.
    pub fn choose(what: Option<&str>, within: Option<&str>) -> miette::Result<(Material, Option<usize>)> {
        let course = Course::built_in();
        let is_path = |what: &&str| within.is_some() || course.find(what).is_none() && Path::new(what).exists();
        let (material, wanted) = match what.filter(is_path) {
            Some(path) => (Material::read(path)?, within),
            None => (Material { course, command: "leat learn".into(), key: "leat".into(), folder: None }, what),
        };
        let chosen = wanted.map(|wanted| {
            let (name, command) = (inert(wanted), &material.command);
            let nor = if material.is_built_in() { ", and no such file or folder" } else { "" };
            let missing = || refuse(&format!("there is no lesson `{name}`{nor}; `{command} --list` lists the lessons"));
            material.course.find(wanted).unwrap_or_else(missing)
        });
        Ok((material, chosen))
    }

    pub fn is_built_in(&self) -> bool {
        self.folder.is_none()
    }

    fn read(name: &str) -> miette::Result<Material> {
        let unreadable = |error| miette!("cannot read {}: {}", inert(name), io_reason(&error));
        let path = Path::new(name).canonicalize().map_err(unreadable)?;
        let is_lesson = |file: &PathBuf| {
            has_extension(file, &["md", "markdown"])
                && file.file_stem().is_some_and(|it| !it.eq_ignore_ascii_case("readme"))
        };
        let (files, folder) = match path.is_dir() {
            true => (entries(Path::new(name))?.into_iter().filter(is_lesson).collect(), path.clone()),
            false => (vec![PathBuf::from(name)], path.parent().unwrap_or(&path).to_owned()),
        };
        let help = "docs/teaching.md shows how to write a lesson and an exercise";
        if files.is_empty() {
            return Err(miette!(help = help, "{} holds no Markdown files of lessons", inert(name)));
        }
        let names: Vec<_> = files.iter().map(|file| file.to_string_lossy()).collect();
        let texts = names.iter().map(|name| read_script(name)).collect::<miette::Result<Vec<_>>>()?;
        let course = Course::parse(names.iter().zip(&texts).map(|(name, text)| (&**name, &**text)));
        let quoted = if name.contains(' ') { format!("\"{}\"", inert(name)) } else { inert(name).into_owned() };
        Ok(Material {
            course: course.map_err(|fault| miette!(help = help, "{}", inert(&fault)))?,
            command: format!("leat learn {quoted}"),
            key: folder.to_string_lossy().into_owned(),
            folder: Some(folder),
        })
    }
}

pub fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// What a folder holds, without what is hidden, by name. `2-x` comes before `10-x`.
pub fn entries(folder: &Path) -> miette::Result<Vec<PathBuf>> {
    let listed = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listed.map_err(|error| miette!("cannot read {folder:?}: {}", io_reason(&error)))?;
    let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    paths.retain(|path| !name(path).starts_with('.') && name(path) != "__macosx");
    paths.sort_by_cached_key(|path| {
        let name: Vec<_> = name(path).chars().collect();
        let pieces = name.chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit());
        let padded = |piece: &[char]| {
            format!("{:0>1$}", String::from_iter(piece), if piece[0].is_ascii_digit() { 20 } else { 0 })
        };
        pieces.map(padded).collect::<String>()
    });
    Ok(paths)
}
