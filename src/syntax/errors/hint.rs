//! Advice for slips that are common, or that come from other languages.

use super::place::Place;
use crate::syntax::grammar::Rule;

pub fn hint(place: &Place, rule: Rule) -> Option<&'static str> {
    let previous = place.previous.map_or("", |token| token.text);
    Some(match (rule, previous, place.found.map_or("", |token| token.text)) {
        (Rule::missing_statement, ";", ".") => "the `;` before this ends the chain: remove it",
        (Rule::missing_semicolon, "in" | "of", _) => "a loop over elements is written `for (var x : items)`",
        (Rule::missing_semicolon, "]", "{") => "give an array a length or elements, not both: `new int[] {1, 2}`",
        (Rule::missing_semicolon, "print", _) => "arguments go in parentheses: `print(x)`",
        (Rule::missing_semicolon | Rule::missing_close_parenthesis, _, "and" | "or") => "write `&&` or `||`",
        (Rule::missing_semicolon | Rule::missing_close_parenthesis, _, "->") => {
            "a lambda is written `x -> ...`, `(x, y) -> ...` or `(int x) -> ...`"
        }
        (Rule::missing_expression, "*", "*") => "for a power, use `Math.pow(base, exponent)`",
        (Rule::missing_expression, "(" | "," | "=" | "return", "{") => {
            "write a list as `[1, 2]`, and an array as `new int[] {1, 2}`"
        }
        (Rule::missing_expression, "->", "return" | "throw" | "if" | "for" | "while" | "try") => {
            "a statement after `->` needs braces: `-> { ... }`"
        }
        (Rule::missing_close_parenthesis, _, "::") | (Rule::missing_expression, _, "::") => {
            "a method reference is written `Type::method` or `value::method`"
        }
        (Rule::missing_close_parenthesis, _, ":") if place.is_joined() => {
            "a method reference has two colons: `Type::method`"
        }
        (Rule::missing_parameter, ..) if place.is_at_a_literal() => {
            "this reads as a declaration: a call belongs inside a method, with a `;` after the statement before it"
        }
        (Rule::missing_arguments, ..) => "write `new Type()` for an object, or `new Type[length]` for an array",
        (Rule::missing_open_parenthesis, "if" | "while" | "for" | "switch", _) => "the header goes in parentheses",
        (Rule::missing_colon, ..) => "a conditional has three parts: `condition ? a : b`",
        (Rule::missing_member, ..) if !place.is_at_an_end() => "statements belong inside a method",
        _ => return None,
    })
}
