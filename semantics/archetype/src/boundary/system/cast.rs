//! The names of a chain's accounts and contracts, and the addresses that they stand for.

use super::Face;
use crate::boundary::input;
use crate::boundary::scenario::{Read, error};
use crate::syntax::parse_expression;
use crate::syntax::tree::{Expr, ExprKind};
use crate::tezos::{Identity, blake2b, originated_address};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use stepwright_kernel::Program;

/// The name that every case has for the caller of a step that names none.
pub(super) const DEPLOYER: &str = "deployer";

#[derive(Clone, Copy)]
pub(super) enum Role {
    Account,
    /// A step originates it.
    Contract,
    /// Contracts have created this many before it.
    Created(u32),
}

impl Role {
    /// The address of a name that the case does not pin. It depends on no other name.
    pub fn address_of(self, name: &str) -> String {
        let hash = &blake2b(name.as_bytes())[..20];
        let bytes = match self {
            Role::Account if name == DEPLOYER => return input::DEPLOYER.to_owned(),
            Role::Account => [&[0, 0], hash].concat(),
            Role::Contract => [&[1], hash, &[0]].concat(),
            Role::Created(index) => originated_address(index),
        };
        Identity::Address.encode(&bytes).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Cast {
    pub addresses: BTreeMap<String, String>,
    pub names: BTreeMap<String, String>,
    /// By address.
    faces: BTreeMap<String, Rc<Face>>,
    /// By path, so that each file is judged once.
    files: BTreeMap<String, Option<Rc<Face>>>,
}

/// Whether a value can use this word as a name.
pub(super) fn is_name(word: &str) -> bool {
    parse_expression(word).is_ok_and(|it| it.as_name().is_some_and(|name| name.text == word))
}

impl Cast {
    pub fn add(&mut self, name: &str, address: String) {
        self.names.insert(address.clone(), name.to_owned());
        self.addresses.insert(name.to_owned(), address);
    }

    pub fn face_of_file(&mut self, program: &Program, path: &str) -> Read<Option<Rc<Face>>> {
        if !self.files.contains_key(path) {
            self.files.insert(path.to_owned(), Face::of(program, path)?.map(Rc::new));
        }
        Ok(self.files[path].clone())
    }

    /// Says that the contract at an address is that of a file.
    pub fn assign(&mut self, address: &str, face: Option<Rc<Face>>) {
        self.faces.extend(face.map(|face| (address.to_owned(), face)));
    }

    pub fn face(&self, address: &str) -> Option<&Face> {
        self.faces.get(address).map(Rc::as_ref)
    }

    /// What a name stands for. An address stands for itself.
    pub fn address(&self, written: &str) -> Read<String> {
        match self.addresses.get(written) {
            Some(address) => Ok(address.clone()),
            None if Identity::Address.decode(written).is_some() => Ok(written.to_owned()),
            None => {
                let known = Vec::from_iter(self.addresses.keys().map(String::as_str)).join(", ");
                error(format!("`{written}` is no account and no contract: the names are [{known}]"))
            }
        }
    }

    pub fn name<'n>(&'n self, address: &'n str) -> &'n str {
        self.names.get(address).map_or(address, String::as_str)
    }

    /// A value with an address for each `name` and `name.entrypoint` in it. Michelson code has `address "name"`.
    pub fn resolved(&self, text: &str) -> Read<String> {
        let mut root = parse_expression(text)?;
        let (mut pending, mut edits) = (vec![&mut root], Vec::new());
        while let Some(e) = pending.pop() {
            match self.edit(e, text) {
                Some(edit) => edits.push(edit),
                None => pending.extend(e.kind.children_mut()),
            }
        }
        edits.sort_by_key(|(range, _)| range.start);
        let (mut resolved, mut end) = (String::new(), 0);
        for (range, address) in edits {
            resolved.extend([&text[end..range.start], &address]);
            end = range.end;
        }
        Ok(resolved + &text[end..])
    }

    fn edit(&self, e: &Expr, text: &str) -> Option<(Range<usize>, String)> {
        let named = |e: &Expr| e.as_name().and_then(|name| Some((name.span, self.addresses.get(&name.text)?)));
        match &e.kind {
            ExprKind::Field(owner, entry) => named(owner)
                .map(|(span, address)| (span.to(entry.span).range(), format!("\"{address}%{}\"", entry.text))),
            ExprKind::MichelsonLambda { .. } => {
                let resolve = |code: String, (name, address): (&String, &String)| {
                    let spellings = [("address", '"'), ("address", '%'), ("key_hash", '"')];
                    spellings.iter().fold(code, |code, (ty, end)| {
                        code.replace(&format!("{ty} \"{name}{end}"), &format!("{ty} \"{address}{end}"))
                    })
                };
                Some((e.span.range(), self.addresses.iter().fold(text[e.span.range()].to_owned(), resolve)))
            }
            _ => named(e).map(|(span, address)| (span.range(), format!("\"{address}\""))),
        }
    }

    /// The inverse of [`resolved`](Cast::resolved), for a value as it is shown. Michelson code keeps its addresses.
    pub fn named(&self, text: &str) -> String {
        let has_code = text.contains("lambda_michelson<");
        let (mut named, mut rest) = (String::new(), text);
        while !rest.is_empty() {
            let token;
            (token, rest) = rest.split_at(token_length(rest));
            let address = if has_code { token } else { token.trim_matches('"') };
            let (account, entry) = address.split_once('%').map_or((address, None), |(it, entry)| (it, Some(entry)));
            match (self.names.get(account), entry) {
                (Some(name), None) => named += name,
                (Some(name), Some(entry)) if is_name(entry) => named.extend([name, ".", entry]),
                _ => named += token,
            }
        }
        named
    }
}

/// The length of the string, the word or the one other character that a text starts with.
fn token_length(text: &str) -> usize {
    if let Some(content) = text.strip_prefix('"') {
        let mut is_escaped = false;
        let closes = |c| {
            let was_escaped = is_escaped;
            is_escaped = c == '\\' && !was_escaped;
            c == '"' && !was_escaped
        };
        return content.find(closes).map_or(text.len(), |end| end + 2);
    }
    text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()).max(text.ceil_char_boundary(1))
}
