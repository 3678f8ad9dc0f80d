//! A trace as one web page that needs nothing else.
//!
//! The script's text and data reach the page only as JSON, and the page's code only ever sets them as text.

use super::Trace;

/// Declares the one global `showTrace(element, trace, options)`, which `view.js` describes. Any page can use it.
pub const VIEW_SCRIPT: &str = concat!(
    "const showTrace = (() => {\n\"use strict\";\n",
    include_str!("dom.js"),
    include_str!("diagram.js"),
    include_str!("groups.js"),
    include_str!("tree.js"),
    include_str!("panels.js"),
    include_str!("view.js"),
    "return (element, trace, options) => new View(element, trace, options);\n})();\n",
);

/// The styles for [`VIEW_SCRIPT`]. They reach nothing outside its element.
pub const VIEW_STYLE: &str = include_str!("view.css");

impl Trace {
    /// A web page that plays the trace, and needs nothing else.
    pub fn html(&self) -> String {
        // With no `<` in it, the data can neither end its element nor open a comment.
        let data = self.to_json().to_string().replace('<', "\\u003c");
        include_str!("page.html")
            .replacen("/* style */", VIEW_STYLE, 1)
            .replacen("/* code */", VIEW_SCRIPT, 1)
            .replacen("\"trace data\"", &data, 1)
    }
}
