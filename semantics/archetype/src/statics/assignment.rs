//! Assignments, and the instructions that change a container in a variable.

use super::composite::{field_of, index};
use super::context::{Binding, Checker, Judged, Role, Typed};
use super::expressions::{check, infer};
use super::instructions::effect;
use super::ty::{Asset, Facet, Named, Type};
use super::typed::{Access, Arithmetic, AssetOp, Composite, Op, Term, Variable};
use super::types::coerce;
use super::{asset_queries, builtins, operators};
use crate::syntax::tree::{Backing, Expr, ExprKind, Name, Operator};
use stepwright_kernel::judgements;

/// Something that can be written to.
pub(super) struct Place {
    root: Root,
    /// Each tuple or record on the way down from the root, with the position of the next.
    path: Vec<(Term, usize)>,
    pub current: Typed,
}

enum Root {
    Variable(Variable),
    /// A field of the asset under a saved key. The last term saves the key, and checks that it is there.
    AssetField(Named<Asset>, usize, Term, Option<Term>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Whole,
    Part,
    /// By `detach`, or by an instruction such as `prepend`.
    Method,
}

impl Place {
    pub fn asset_field(
        cx: &Checker,
        asset: &Named<Asset>,
        (index, ty): (usize, Type),
        key: Term,
        find: Option<Term>,
    ) -> Place {
        let current = cx.term(Composite::Component(index), [cx.on(asset, AssetOp::Lookup, [key.clone()])]).of(ty);
        Place { root: Root::AssetField(asset.clone(), index, key, find), path: Vec::new(), current }
    }

    /// The variable, if the place is all of one.
    pub fn variable(&self) -> Option<Variable> {
        match self.root {
            Root::Variable(variable) if self.path.is_empty() => Some(variable),
            _ => None,
        }
    }

    fn part(mut self, cx: &Checker, index: usize, ty: Type) -> Place {
        self.path.push((self.current.term.clone(), index));
        Place { current: cx.term(Composite::Component(index), [self.current.term]).of(ty), ..self }
    }

    pub fn write(self, cx: &Checker, value: Term) -> Term {
        let value =
            self.path.into_iter().rfold(value, |part, (whole, i)| cx.term(Composite::Replace(i), [whole, part]));
        match self.root {
            Root::Variable(variable) => cx.term(Access::Assign(variable), [value]),
            Root::AssetField(asset, i, key, find) => {
                cx.sequence(find.into_iter().chain([cx.on(&asset, AssetOp::Write(i), [key, value])]))
            }
        }
    }
}

judgements! {
    pub(super) fn assignment(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// `a := b` takes a value of `a`'s type, which is not a ticket.
    #[manual("instructions/assignment#a:=b")]
    "assignment.type": ExprKind::Assign(None, target, value) => {
        let target = place(cx, target, Change::Whole)?;
        require !matches!(target.current.ty, Type::Ticket(_)), else "a ticket cannot be assigned";
        let value = check(cx, value, &target.current.ty)?;
        ---
        target.write(cx, value)
    }

    /// `a += b` and its like assign the result of their operator.
    #[manual("instructions/assignment#a+=b")]
    "assignment.compound": ExprKind::Assign(Some(op), target, value) => {
        let (target, value) = (place(cx, target, Change::Whole)?, infer(cx, value)?);
        let result = combined(cx, *op, target.current.clone(), value)?;
        ---
        target.write(cx, result)
    }

    /// `a ?:= b : e` assigns the content of the option `b`.
    #[manual("instructions/assignment#a?:=b:e")]
    "assignment.unwrap": ExprKind::AssignSome { place: target, value, error } => {
        let target = place(cx, target, Change::Whole)?;
        let content = super::bridge::unwrapped(cx, value, Some(target.current.ty.clone()), Some(error))?;
        ---
        target.write(cx, content.term)
    }
}

judgements! {
    /// The new value of `current op= value`.
    pub(super) fn combined(cx: &mut Checker, op: Operator, current: Typed, value: Typed) -> Term,
        match (op, &current.ty, &value.ty), at cx.here();

    /// `-=` on a natural takes an integer, and may fail.
    #[manual("instructions/assignment#a-=b")]
    "assignment.decrease.type": (Operator::Subtract, Type::Nat, Type::Nat | Type::Int) => {
        --- cx.term(Arithmetic::Decrease, [current.term.clone(), value.term.clone()])
    }

    /// `a op= b` is `a := a op b`, so the result must have `a`'s type. Only `-=` on a natural differs.
    #[manual(
        "instructions/assignment#a+=b", "instructions/assignment#a-=b", "instructions/assignment#a*=b",
        "instructions/assignment#a/=b", "instructions/assignment#a&=b", "instructions/assignment#a|=b"
    )]
    "assignment.operator": _ => {
        let result = operators::binary(cx, op, current.clone(), value.clone())?;
        ---
        coerce(cx, result, &current.ty)?
    }
}

pub(super) fn place(cx: &mut Checker, e: &Expr, change: Change) -> Judged<Place> {
    written_place(cx, e, change).inspect(|place| cx.note_expression(e, &place.current.ty, &place.current.term))
}

judgements! {
    fn written_place(cx: &mut Checker, e: &Expr, change: Change) -> Place, match &e.kind, at e.span;

    /// A `var` can be assigned. A `const` cannot, in whole or in part, though a container in one can be changed. Of
    /// an argument or a bound name, only a part can be assigned.
    #[manual("instructions/localvariable#const", "instructions/assignment#a:=b/local-variable")]
    "assignment.place.local": ExprKind::Name(path),
        if let Some(Binding::Variable(local @ Variable::Local(_), role)) = cx.lookup(path) =>
    {
        require role != Role::Constant || change == Change::Method,
            else "`{path}` is a constant, so it cannot be assigned";
        require role != Role::Bound || change != Change::Whole,
            else "`{path}` is an argument or a bound name, so it cannot be assigned";
        ---
        Place { root: Root::Variable(local), path: Vec::new(), current: cx.read(local) }
    }

    /// A storage variable, a parameter, `metadata` and `operations` can be assigned. No other name can: not a
    /// constant, and not `state`.
    #[manual("declarations/storage#variable", "expressions/constants#state", "declarations/inlined#constant")]
    "assignment.place.stored": ExprKind::Name(path) => {
        let current = infer(cx, e)?;
        require let Some(Binding::Storage(slot, _) | Binding::Variable(Variable::Stored(slot), Role::Mutable)) =
            cx.lookup(path), else "`{path}` is read-only";
        effect(cx)?;
        ---
        Place { root: Root::Variable(Variable::Stored(slot)), path: Vec::new(), current }
    }

    /// `A[k].f` is a place for any field but the key, an aggregate or a partition. To write to it is to update `A`.
    #[manual("instructions/asset#A.update")]
    "assignment.place.asset": ExprKind::Field(of, name), if let Some((asset, key)) = asset_queries::indexed(cx, of) => {
        let key = check(cx, key, &asset.key_type())?;
        let field = field_of(cx, &Type::Asset(Facet::Value, asset.clone()), name)?;
        require field.1.is_first_class(), else "`{name}` refers to assets: change it with `update`, `add` or `remove`";
        effect(cx)?;
        let (save, key) = cx.temporary(key.of(asset.key_type()));
        let find = cx.sequence([save, cx.on(&asset, AssetOp::Find, [key.clone()])]);
        ---
        Place::asset_field(cx, &asset, field, key, Some(find))
    }

    /// A field of a record in a place is a place.
    #[manual("instructions/assignment#a:=b/record")]
    "assignment.place.field": ExprKind::Field(record, name) => {
        let record = place(cx, record, within(change))?;
        require matches!(record.current.ty, Type::Record(_)), else "`{}` is not a record", record.current.ty;
        let (index, ty) = field_of(cx, &record.current.ty, name)?;
        ---
        record.part(cx, index, ty)
    }

    /// A dimension of a tuple in a place is a place. An entry of a map is not.
    #[manual("instructions/assignment#a:=b/tuple")]
    "assignment.place.component": ExprKind::Index(tuple, at) => {
        let tuple = place(cx, tuple, within(change))?;
        let part = index(cx, tuple.current.clone(), at)?;
        require let Op::Composite(Composite::Component(index)) = part.term.op,
            else "`{}` is not a tuple", tuple.current.ty;
        ---
        tuple.part(cx, index, part.ty)
    }

    /// Only a variable, a field or a dimension can be assigned.
    #[manual("instructions/assignment#a:=b")]
    "assignment.place.none": _ => { reject "this is not a variable, or a part of one" }
}

fn within(change: Change) -> Change {
    if change == Change::Whole { Change::Part } else { change }
}

judgements! {
    pub(super) fn container_method(cx: &mut Checker, receiver: &Expr, name: &Name, arguments: &[Expr]) -> Term,
        match (), at cx.here();

    /// `c.m(x)` is `c := m(c, x)`, where `c` is a set, a list or a map in a variable or in a field of one.
    #[manual(
        "instructions/containers#S.add", "instructions/containers#S.remove", "instructions/containers#S.update",
        "instructions/containers#L.prepend", "instructions/containers#L.reverse", "instructions/containers#L.concat",
        "instructions/containers#M.put", "instructions/containers#M.remove", "instructions/containers#M.update"
    )]
    "container.instruction": () => {
        let target = place(cx, receiver, Change::Method)?;
        require instructions_of(&target.current.ty).contains(&name.text.as_str()),
            else at name.span, "`{}` has no instruction `{name}`", target.current.ty;
        require target.path.len() <= 1 && !matches!(receiver.kind, ExprKind::Index(..)),
            else "`{name}` changes a variable or a field of one, and no other part";
        let changed = builtins::method(cx, target.current.clone(), name, arguments)?;
        let changed = coerce(cx, changed, &target.current.ty)?;
        ---
        target.write(cx, changed)
    }
}

fn instructions_of(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Set(_) => &["add", "remove", "update"],
        Type::List(_) => &["prepend", "reverse", "concat"],
        Type::Map(Backing::IterableBigMap, ..) => &["put", "remove"],
        Type::Map(..) => &["put", "remove", "update"],
        _ => &[],
    }
}
