//! A trace as one web page that needs nothing else.
//!
//! The script's text and data reach the page only as JSON, and the page's code only ever sets them as text.

use super::Trace;

impl Trace {
    pub fn html(&self) -> String {
        // With no `<` in it, the data can neither end its element nor open a comment.
        let data = self.to_json().to_string().replace('<', "\\u003c");
        let code = concat!(include_str!("dom.js"), include_str!("diagram.js"), include_str!("player.js"));
        include_str!("page.html")
            .replacen("/* style */", include_str!("page.css"), 1)
            .replacen("/* code */", code, 1)
            .replacen("\"trace data\"", &data, 1)
    }
}
