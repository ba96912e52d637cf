//! Micheline, the tree that holds Michelson's code, types and values, with its JSON and text forms.

use crate::chain::Opaque;
use serde_json::{Map, Value};
use std::fmt::{self, Write};
use stepwright_kernel::limits::{self, NESTING, with_stack};
use stepwright_kernel::{Int, memory};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Micheline {
    Int(Int),
    String(String),
    Bytes(Vec<u8>),
    Prim {
        name: String,
        args: Vec<Micheline>,
        annots: Vec<String>,
    },
    Seq(Vec<Micheline>),
    /// Only in a value that crosses the chain. Nothing is read as one, and it cannot be packed.
    Opaque(Opaque),
}

/// Each character that a string escapes, with the letter that follows its backslash.
pub(super) const ESCAPES: [(char, char); 6] =
    [('"', '"'), ('\\', '\\'), ('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\u{8}', 'b')];

pub(super) fn too_deep() -> String {
    limits::passed("the depth of a Micheline expression", NESTING)
}

pub(super) fn int_from_digits(digits: &str) -> Result<Micheline, String> {
    let magnitude = digits.strip_prefix('-').unwrap_or(digits);
    if magnitude.is_empty() || !magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{digits:?} is not a decimal integer"));
    }
    let too_large = || limits::passed("the size of a number in bits", limits::NUMBER_BITS);
    Int::parse(digits).filter(|number| number.bits() <= limits::NUMBER_BITS).map(Micheline::Int).ok_or_else(too_large)
}

pub(super) fn bytes_from_digits(digits: &str) -> Result<Micheline, String> {
    hex::decode(digits).map(Micheline::Bytes).map_err(|_| format!("{digits:?} is not pairs of hexadecimal digits"))
}

impl Micheline {
    /// A primitive with no annotations.
    pub fn prim(name: &str, args: Vec<Micheline>) -> Micheline {
        Micheline::Prim { name: name.to_owned(), args, annots: Vec::new() }
    }

    pub fn as_prim(&self) -> Option<(&str, &[Micheline])> {
        match self {
            Micheline::Prim { name, args, .. } => Some((name, args)),
            _ => None,
        }
    }

    pub fn from_json(json: &Value) -> Result<Micheline, String> {
        read_node(json, 1)
    }

    pub fn to_json(&self) -> Value {
        let array = |nodes: &[Micheline]| with_stack(|| nodes.iter().map(Micheline::to_json).collect::<Value>());
        // A map that is left to grow takes nearly twice the room.
        let keys = match self {
            Micheline::Prim { args, annots, .. } => 1 + usize::from(!args.is_empty()) + usize::from(!annots.is_empty()),
            _ => 1,
        };
        memory::poll();
        let field = |key: &str, text: String| {
            let mut fields = Map::with_capacity(keys);
            fields.insert(key.to_owned(), Value::String(text));
            fields
        };
        Value::Object(match self {
            Micheline::Int(number) => field("int", number.to_string()),
            Micheline::String(text) => field("string", text.clone()),
            Micheline::Bytes(bytes) => field("bytes", hex::encode(bytes)),
            Micheline::Opaque(opaque) => field("prim", opaque.name().to_owned()),
            Micheline::Seq(items) => return array(items),
            Micheline::Prim { name, args, annots } => {
                let mut fields = field("prim", name.clone());
                if !args.is_empty() {
                    fields.insert("args".to_owned(), array(args));
                }
                if !annots.is_empty() {
                    fields.insert("annots".to_owned(), annots.clone().into());
                }
                fields
            }
        })
    }
}

/// A Michelson type with no annotations, and two arguments to each `pair`.
pub fn plain_type(written: &Micheline) -> Micheline {
    let Some((name, arguments)) = written.as_prim() else { return written.clone() };
    let arguments = with_stack(|| Vec::from_iter(arguments.iter().map(plain_type)));
    if name != "pair" {
        return Micheline::prim(name, arguments);
    }
    let comb = arguments.into_iter().rev().reduce(|rest, factor| Micheline::prim("pair", vec![factor, rest]));
    comb.unwrap_or_else(|| Micheline::prim("unit", vec![]))
}

fn read_node(json: &Value, depth: usize) -> Result<Micheline, String> {
    if depth > NESTING {
        return Err(too_deep());
    }
    memory::poll();
    let children = |items: &[Value]| -> Result<_, String> {
        let mut nodes = Vec::with_capacity(items.len());
        with_stack(|| items.iter().try_for_each(|item| read_node(item, depth + 1).map(|node| nodes.push(node))))?;
        Ok(nodes)
    };
    let fields = match json {
        Value::Array(items) => return children(items).map(Micheline::Seq),
        Value::Object(fields) => fields,
        scalar => return Err(format!("a Micheline node is an object or an array, not {scalar}")),
    };
    let kind = ["prim", "int", "string", "bytes"].into_iter().find(|kind| fields.contains_key(*kind));
    let kind = kind.ok_or("a Micheline object needs one of the fields `prim`, `int`, `string` and `bytes`")?;
    let belongs = |key: &str| key == kind || (kind == "prim" && matches!(key, "args" | "annots"));
    if let Some(stray) = fields.keys().find(|key| !belongs(key)) {
        return Err(format!("a Micheline `{kind}` has no field {stray:?}"));
    }
    let text = fields[kind].as_str().ok_or_else(|| format!("the Micheline field `{kind}` must be a string"))?;
    let list = |key: &str| match fields.get(key) {
        None => Ok(&[][..]),
        Some(Value::Array(items)) => Ok(&items[..]),
        Some(_) => Err(format!("the `{key}` of {text:?} must be an array")),
    };
    match kind {
        "int" => int_from_digits(text),
        "string" => Ok(Micheline::String(text.to_owned())),
        "bytes" => bytes_from_digits(text),
        _ => {
            let annots: Option<_> = list("annots")?.iter().map(|annot| annot.as_str().map(str::to_owned)).collect();
            let annots = annots.ok_or_else(|| format!("the `annots` of {text:?} must be strings"))?;
            Ok(Micheline::Prim { name: text.to_owned(), args: children(list("args")?)?, annots })
        }
    }
}

/// Michelson text on one line.
impl fmt::Display for Micheline {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        with_stack(|| match self {
            Micheline::Int(number) => write!(f, "{number}"),
            Micheline::String(text) => write_quoted(f, text),
            Micheline::Bytes(bytes) => write!(f, "0x{}", hex::encode(bytes)),
            Micheline::Prim { name, args, annots } => {
                f.write_str(name)?;
                annots.iter().try_for_each(|annot| write!(f, " {annot}"))?;
                args.iter().try_for_each(|arg| match arg {
                    Micheline::Prim { args, annots, .. } if args.len() + annots.len() > 0 => write!(f, " ({arg})"),
                    _ => write!(f, " {arg}"),
                })
            }
            Micheline::Opaque(opaque) => f.write_str(opaque.name()),
            Micheline::Seq(items) => {
                let Some((first, rest)) = items.split_first() else { return f.write_str("{}") };
                write!(f, "{{ {first}")?;
                rest.iter().try_for_each(|item| write!(f, " ; {item}"))?;
                f.write_str(" }")
            }
        })
    }
}

fn write_quoted(f: &mut fmt::Formatter, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match ESCAPES.iter().find(|(escaped, _)| *escaped == character) {
            Some((_, letter)) => write!(f, "\\{letter}")?,
            None => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn json_is_read_written_and_shown_as_text() {
        let json = json!({"prim": "Pair", "annots": ["%p"], "args": [
            {"int": "-18446744073709551616"},
            {"prim": "Some", "args": [{"string": "a\"\n"}]},
            [{"bytes": "00ff"}, {"prim": "Unit"}, []],
        ]});
        let node = Micheline::from_json(&json).unwrap();
        assert_eq!(node.to_json(), json);
        assert_eq!(node.to_string(), r#"Pair %p -18446744073709551616 (Some "a\"\n") { 0x00ff ; Unit ; {} }"#);
        assert_eq!(node.as_prim().map(|(name, args)| (name, args.len())), Some(("Pair", 3)));
        let verbose = json!({"prim": "Unit", "args": [], "annots": []});
        assert_eq!(Micheline::from_json(&verbose), Ok(Micheline::prim("Unit", vec![])));
    }

    #[test]
    fn malformed_json_is_refused_with_its_cause() {
        for (json, cause) in [
            (json!(1), "an object or an array"),
            (json!({}), "needs one of"),
            (json!({"int": 1}), "must be a string"),
            (json!({"int": "1_0"}), "not a decimal integer"),
            (json!({"int": "9".repeat(400_000)}), "limit passed"),
            (json!({"bytes": "abc"}), "hexadecimal"),
            (json!({"int": "1", "args": []}), "no field \"args\""),
            (json!({"prim": "Some", "args": {}}), "must be an array"),
            (json!({"prim": "Unit", "annots": [1]}), "must be strings"),
            ((0..NESTING).fold(json!([]), |inner, _| Value::Array(vec![inner])), "limit passed"),
        ] {
            let message = Micheline::from_json(&json).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
