//! Pointers, and reading and writing through them.

use super::collections::out_of_range;
use super::machine::{Access, Control, Machine, NOTHING, undefined};
use super::store::Death;
use super::value::{Cell, Pointer, Value};
use crate::statics::typed::{
    Home,
    Memory::{self, *},
};
use std::rc::Rc;
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn apply<'p>(operator: Memory, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `set!` stores a copy of its value at the address of its reference.
    #[manual("instructions#set-value")]
    "variables.set": (Set, [address, value]) => Control::Access(address.clone(), Access::Store(value.clone()));

    /// `at` loads what its pointer points to.
    #[manual("computations-addresses#value-access")]
    "addresses.at": (At, [pointer]) => Control::Access(pointer.clone(), Access::Load);

    /// `ptr` is the address of its reference.
    #[manual("computations-addresses#address")]
    "addresses.ptr": (Ptr, [address]) => expose(m, address);

    /// A field has an address within its structure.
    #[manual("computations#structure-field-access")]
    "addresses.field": (FieldAddress(index), [Value::Pointer(whole)]) => within(whole, index);

    /// A member has an address within its collection.
    #[manual("computations-collections#access-constant-index")]
    "addresses.member": (MemberAddress, [Value::Int(index), Value::Pointer(whole)]),
        if let Some(index) = index.to_usize(), if m.store.load(whole).is_some_and(|whole| index < whole.length()) =>
        within(whole, index);

    /// There is no address for an index that the collection does not have.
    #[manual("computations-collections#access-constant-index")]
    "addresses.member.out_of_range": (MemberAddress, [Value::Int(index), Value::Pointer(whole)]),
        if let Some(whole) = m.store.load(whole) => out_of_range(m, index, whole.length());

    /// To take a part of what a pointer does not reach is as wrong as to load it.
    #[manual("variables#variables", "computations-addresses#value-access")]
    "addresses.part.unreachable": (FieldAddress(_) | MemberAddress, [.., whole]) =>
        Control::Access(whole.clone(), Access::Load);

    /// `allocate!` makes a new element, with the default value of its type, and stores its address.
    #[manual("instructions-addresses#allocation")]
    "addresses.allocate": (Allocate(allocation), [holder]) =>
        Control::Access(holder.clone(), Access::Store(allocate(m, allocation)));

    /// `free!` releases what its pointer points to.
    #[manual("instructions-addresses#de-allocation")]
    "addresses.free": (Free, [pointer]) => Control::Access(pointer.clone(), Access::Free);
}

reductions! {
    pub(super) fn access<'p>(pointer: &Value, access: Access; m: &mut Machine<'p>) -> Control<'p>;

    /// A load gives the value at the address.
    #[manual("computations-addresses#value-access", "types#pointers")]
    "addresses.load": (Value::Pointer(p), Access::Load), if let Some(value) = m.store.load(p) =>
        Control::Return(value.clone());

    /// A set keeps its own order, so there is no meaning in replacing one of its members.
    #[manual("types#collections", "computations-collections#access-constant-index")]
    "addresses.store.set_member": (Value::Pointer(p), Access::Store(_)), if m.store.is_member_of_set(p) =>
        undefined(m, "a member of a set is replaced in place");

    /// A store replaces the value at the address, and nothing else.
    #[manual("instructions#set-value")]
    "addresses.store": (Value::Pointer(p), Access::Store(value)), if m.store.load(p).is_some() =>
        { m.store.write(p, value); NOTHING };

    /// An allocated element that is released leaves the memory.
    #[manual("instructions-addresses#de-allocation")]
    "addresses.release": (Value::Pointer(p), Access::Free),
        if home(m, p) == Home::Heap, if p.path.is_empty(), if m.store.load(p).is_some() =>
        { m.store.release(p.cell.owner, Some(m.death())); NOTHING };

    /// A local lives as long as its context. After that, a pointer to it has no meaning.
    #[manual("variables#variables")]
    "variables.lifetime": (Value::Pointer(p), _), if home(m, p) == Home::Local, if let Some(death) = m.store.death(p) =>
        outlived(m, p, death, "its context ended");

    /// Nor has a pointer to what was freed.
    #[manual("instructions-addresses#de-allocation")]
    "addresses.freed": (Value::Pointer(p), _), if let Some(death) = m.store.death(p) =>
        outlived(m, p, death, "it was freed");

    /// Only what `allocate!` made can be freed, and only whole.
    #[manual("instructions-addresses#de-allocation")]
    "addresses.release.foreign": (Value::Pointer(_), Access::Free) =>
        undefined(m, "what is freed was not made by `allocate!`");

    /// A pointer to a member has no meaning once its collection is too short to have that index.
    #[manual("computations-addresses#addresses")]
    "addresses.stale": (Value::Pointer(_), _) =>
        undefined(m, "a pointer to a member is used after its collection shrank");

    /// The default pointer points to nothing.
    #[manual("types#pointers")]
    "addresses.null": (Value::Null, _) => undefined(m, "a pointer is used before it is given an address");
}

fn home(m: &Machine, pointer: &Pointer) -> Home {
    m.script.variables[pointer.cell.variable].home
}

fn within<'p>(whole: &Pointer, index: usize) -> Control<'p> {
    let path = whole.path.iter().copied().chain([index]).collect();
    Control::Return(Value::Pointer(Rc::new(Pointer { cell: whole.cell, path })))
}

/// A context whose local gets a pointer will leave a record of its end.
fn expose<'p>(m: &mut Machine, address: &Value) -> Control<'p> {
    m.context.exposed |= matches!(address, Value::Pointer(pointer) if pointer.cell.owner == m.context.owner);
    Control::Return(address.clone())
}

fn allocate(m: &mut Machine, variable: usize) -> Value {
    let cell = Cell { owner: m.store.new_owner(), variable };
    let value = m.default_of(&m.script.variables[variable].ty);
    m.store.cells.insert(cell, value);
    Value::pointer(cell)
}

fn outlived<'p>(m: &Machine, pointer: &Pointer, Death { step, span }: Death, how: &str) -> Control<'p> {
    let variable = &m.script.variables[pointer.cell.variable];
    let (born, died) = (m.place(variable.span), m.place(span));
    let what = match variable.home {
        Home::Heap => format!("the element allocated on {born}"),
        _ => format!("the local `{}`, declared on {born},", variable.name),
    };
    undefined(m, format!("{what} died at step {step}, when {how} on {died}; a pointer to it is used afterwards"))
}
