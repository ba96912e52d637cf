//! Memory: dictionaries within dictionaries.

use super::code::Structure;
use super::value::{Address, Dictionary, Value, describe_address, text_weight};
use super::{Stop, fail, keep_within};
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::{Int, limits};

/// The weight of all that is stored at one time.
const CAPACITY: usize = limits::COLLECTION_LENGTH;

#[derive(Default)]
pub(super) struct Memory {
    top: Dictionary,
    /// The default value of each structure type.
    structures: BTreeMap<String, Value>,
    weight: usize,
    allocations: u64,
}

impl Memory {
    pub(super) fn declare(&mut self, structure: &Structure) -> Result<(), Stop> {
        let mut fields = Dictionary::new();
        for field in &structure.fields {
            let default = self.default_of(&field.ty);
            self.make_room(&default, 1)?;
            fields.insert(field.name.as_str().into(), default);
        }
        self.structures.insert(structure.name.clone(), Value::Dictionary(fields));
        Ok(())
    }

    /// A `list`, a `wild dict` and a value of an extra type all start as an empty dictionary.
    pub(super) fn default_of(&self, ty: &str) -> Value {
        match ty {
            "bool" => Value::Bool(false),
            "int" => Value::Int(Int::ZERO),
            "float" => Value::Float(0.0),
            "string" | "text" => Value::text(""),
            "ptr" => Value::Pointer(Address::new()),
            _ => self.structures.get(ty).cloned().unwrap_or(Value::Dictionary(Dictionary::new())),
        }
    }

    /// It stays the same until something is stored there. None is used twice, so a dangling pointer is found out.
    pub(super) fn allocable_address(&mut self) -> Address {
        loop {
            let name: Rc<str> = format!(".alloc.{}", self.allocations).into();
            if !self.top.contains_key(&name) {
                return vec![name];
            }
            self.allocations += 1;
        }
    }

    pub(super) fn get(&self, address: &[Rc<str>]) -> Result<&Value, Stop> {
        let found = address.split_first().and_then(|(first, rest)| {
            rest.iter().try_fold(self.top.get(first)?, |value, key| match value {
                Value::Dictionary(parts) => parts.get(key),
                _ => None,
            })
        });
        found.map_or_else(|| fail(format!("the pointer {} leads to nothing", describe_address(address))), Ok)
    }

    /// Creates the last key of the address if it is missing, and no other.
    pub(super) fn set(&mut self, address: &[Rc<str>], value: Value) -> Result<(), Stop> {
        self.remove(address);
        self.make_room(&value, address.len())?;
        let Some((parent, key)) = self.parent(address) else {
            return fail(format!("nothing can be stored through the pointer {}", describe_address(address)));
        };
        parent.insert(key.clone(), value);
        self.weight += text_weight(key);
        Ok(())
    }

    /// What is absent stays so.
    pub(super) fn remove(&mut self, address: &[Rc<str>]) {
        let Some((key, removed)) = self.parent(address).and_then(|(parent, key)| parent.remove_entry(key)) else {
            return;
        };
        self.weight -= text_weight(&key) + removed.weight();
        if key.strip_prefix(".alloc.").is_some_and(|number| number.parse() == Ok(self.allocations)) {
            self.allocations += 1;
        }
    }

    fn make_room(&mut self, value: &Value, depth: usize) -> Result<(), Stop> {
        self.weight += value.weight();
        keep_within("the number of values in Wyrd's memory", self.weight, CAPACITY)?;
        keep_within("the depth of a Wyrd value", depth + value.depth(), limits::NESTING)
    }

    fn parent<'a>(&mut self, address: &'a [Rc<str>]) -> Option<(&mut Dictionary, &'a Rc<str>)> {
        let (last, path) = address.split_last()?;
        let parent = path.iter().try_fold(&mut self.top, |parts, key| match parts.get_mut(key)? {
            Value::Dictionary(inner) => Some(inner),
            _ => None,
        });
        Some((parent?, last))
    }
}
