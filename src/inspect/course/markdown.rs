//! A Markdown file as sections of prose and code.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag};

/// A heading of the first or second level, and what stands under it.
#[derive(Default)]
pub struct Section {
    pub heading: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// A paragraph, a table or the like, as it is written.
    Prose(String),
    /// One item of a list as it is written, and without its marker.
    Item(String, String),
    Code(Code),
}

pub struct Code {
    pub language: String,
    pub text: String,
}

/// The sections in order. Whatever stands before the first heading is left out.
pub fn sections(text: &str) -> Vec<Section> {
    // Text that is pasted from slides or a web page has no-break spaces, which Markdown does not take for spaces.
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\u{a0}', " ");
    let (mut sections, mut depth, mut is_in_code) = (vec![Section::default()], 0, false);
    for (event, range) in Parser::new(&text).into_offset_iter() {
        let (written, last) = (text[range].trim(), sections.len() - 1);
        let blocks = &mut sections[last].blocks;
        match (&event, depth) {
            (Event::Start(Tag::Heading { level: HeadingLevel::H1 | HeadingLevel::H2, .. }), 0) => {
                let heading = written.lines().next().unwrap_or_default().trim_matches(['#', ' ']).to_owned();
                sections.push(Section { heading, blocks: Vec::new() });
            }
            (Event::Start(Tag::CodeBlock(kind)), 0) => {
                let info = if let CodeBlockKind::Fenced(info) = kind { info } else { "" };
                let language = info.split_whitespace().next().unwrap_or_default().to_lowercase();
                blocks.push(Block::Code(Code { language, text: String::new() }));
            }
            (Event::Text(line), 1) if is_in_code => {
                if let Some(Block::Code(code)) = blocks.last_mut() {
                    code.text += line;
                }
            }
            (Event::Start(Tag::List(_) | Tag::HtmlBlock), 0) => {}
            (Event::Start(Tag::Item), 1) => {
                let content = written.split_once(char::is_whitespace).map_or("", |(_, content)| content.trim());
                blocks.push(Block::Item(written.to_owned(), content.to_owned()));
            }
            (Event::Start(_), 0) => blocks.push(Block::Prose(written.to_owned())),
            _ => {}
        }
        is_in_code = matches!(event, Event::Start(Tag::CodeBlock(_))) || is_in_code && matches!(event, Event::Text(_));
        depth += i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
    }
    sections.split_off(1)
}

/// Blocks as Markdown again, one to a paragraph.
pub fn prose<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Vec<String> {
    let written = |block: &Block| match block {
        Block::Prose(text) | Block::Item(text, _) => text.clone(),
        Block::Code(Code { language, text }) => format!("```{language}\n{}\n```", text.trim_end()),
    };
    blocks.into_iter().map(written).collect()
}
