//! Markdown as a tree from which the page builds elements, so that no text is ever read as HTML.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value as Json, json};

/// A list of nodes. Each is a string, or has a `tag`, `children` and perhaps an `href` or a `start`.
pub fn nodes(markdown: &str) -> Json {
    children(&mut Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH), false)
}

fn children(events: &mut Parser, is_heading_row: bool) -> Json {
    let mut nodes = Vec::new();
    while let Some(event) = events.next() {
        nodes.push(match event {
            Event::End(_) => break,
            Event::Start(tag) => element(&tag, children(events, tag == Tag::TableHead), is_heading_row),
            Event::Code(code) => json!({ "tag": "code", "children": [*code] }),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => json!(*text),
            Event::HardBreak => json!({ "tag": "br", "children": [] }),
            Event::Rule => json!({ "tag": "hr", "children": [] }),
            _ => json!(" "),
        });
    }
    nodes.into()
}

fn element(tag: &Tag, children: Json, is_heading_row: bool) -> Json {
    let name = match tag {
        Tag::Link { dest_url, .. } if ["https://", "http://", "#"].iter().any(|it| dest_url.starts_with(it)) => {
            return json!({ "tag": "a", "href": **dest_url, "children": children });
        }
        Tag::List(Some(start)) => return json!({ "tag": "ol", "start": start, "children": children }),
        Tag::List(None) => "ul",
        Tag::Item => "li",
        Tag::Paragraph => "p",
        Tag::Heading { .. } => "h3",
        Tag::BlockQuote(_) => "blockquote",
        Tag::CodeBlock(_) => "pre",
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        Tag::Strikethrough => "del",
        Tag::Table(_) => "table",
        Tag::TableHead | Tag::TableRow => "tr",
        Tag::TableCell if is_heading_row => "th",
        Tag::TableCell => "td",
        _ => "span",
    };
    json!({ "tag": name, "children": children })
}
