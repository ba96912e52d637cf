//! What the code at one place may name and do.

use super::Generator;
use super::grammar::Risk;
use super::names::LIBRARY;
use super::patterns::{Assignment, Pattern, admits};
use crate::statics::ty::{Facet, Type};

/// A contract with this many storage variables reuses them where it can.
const STORAGE_ENOUGH: usize = 6;

#[derive(Clone)]
pub(super) struct Binding {
    /// A name, or a field of `the`.
    pub name: String,
    pub ty: Type,
    pub role: Role,
    /// Whether any code reads it yet.
    pub read: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// An entry's argument or a loop's counter, which stays small whatever has run so far.
    Steady,
    /// A constant or a constant parameter, which the compiler replaces by its value.
    Inlined,
    Fixed,
    Mutable,
    Stored,
}

impl Binding {
    pub fn new(name: impl Into<String>, ty: Type, role: Role) -> Binding {
        Binding { name: name.into(), ty, role, read: false }
    }

    /// Its fields or dimensions as they are written, with their types.
    pub fn parts(&self) -> impl Iterator<Item = (String, Type)> {
        let fields = self.ty.fields();
        self.ty.components().into_iter().enumerate().map(move |(index, ty)| {
            let part = fields.as_ref().map_or(format!("[{index}]"), |fields| format!(".{}", fields[index].name));
            (self.name.clone() + &part, ty)
        })
    }

    pub fn is_assignable(&self, writes: bool) -> bool {
        self.role == Role::Mutable || self.role == Role::Stored && writes
    }
}

/// A function, a view or an entry.
#[derive(Clone)]
pub(super) struct Routine {
    /// The premise that chooses it.
    pub kind: &'static str,
    pub name: String,
    pub arguments: Vec<Type>,
    pub result: Type,
    pub called: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    /// Whether the code may change the storage and make operations.
    pub writes: bool,
    pub in_entry: bool,
    /// In a function that has both effects and a result.
    pub in_writer: bool,
    /// In a lambda: how many locals are hidden, as are all the globals.
    pub lambda: Option<usize>,
    /// Where `the` is bound.
    pub has_the: bool,
    pub in_predicate: bool,
    /// In an initial value, a constant or a default: how many of the globals it may name.
    pub initial: Option<usize>,
    /// In the file that the contract imports.
    pub imported: bool,
    /// In what makes the contract ill typed, whose names must be new.
    pub in_fault: bool,
    /// How many more levels of expression, and of instruction, may be nested.
    pub depth: usize,
    pub nesting: usize,
}

/// The body of a function that changes nothing.
pub(super) const BODY: Site = Site {
    writes: false,
    in_entry: false,
    in_writer: false,
    lambda: None,
    has_the: false,
    in_predicate: false,
    initial: None,
    imported: false,
    in_fault: false,
    depth: 2,
    nesting: 2,
};

pub(super) const ENTRY: Site = Site { writes: true, in_entry: true, ..BODY };

impl Site {
    /// Whether the code runs in a call, and is in no lambda.
    pub fn sees_chain(&self) -> bool {
        self.lambda.is_none() && self.initial.is_none()
    }

    pub fn sees_storage(&self) -> bool {
        self.sees_chain() && !self.imported
    }
}

impl Generator<'_, '_> {
    /// Makes something at a site that differs from this one, in a scope of its own.
    pub(super) fn at<T>(&mut self, site: Site, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.site, site), self.locals.len(), self.names.open.len());
        let made = make(self);
        self.site = outer.0;
        self.locals.truncate(outer.1);
        self.names.open.truncate(outer.2);
        made
    }

    fn visible(&self) -> impl Iterator<Item = &Binding> {
        let Site { lambda, initial, imported, .. } = self.site;
        // The compiler cannot import a function that uses a constant.
        let sees_globals = lambda.is_none() && (!imported || initial.is_some() || self.risk == Risk::Refused);
        let globals = self.globals.iter().take(if sees_globals { initial.unwrap_or(usize::MAX) } else { 0 });
        let globals = globals.filter(move |global| !imported || global.name.starts_with(LIBRARY));
        globals.chain(self.locals.iter().skip(self.site.lambda.unwrap_or(0)))
    }

    /// The declared types that this file can name.
    pub(super) fn known_types(&self) -> impl Iterator<Item = &Type> {
        self.types.iter().filter(|ty| !self.site.imported || !module_of(ty).is_empty())
    }

    /// One of the names in scope that fit. The likeliest are the variable that the instruction changes, and a local
    /// that nothing reads yet.
    pub(super) fn binding(&mut self, fits: impl Fn(&Binding) -> bool) -> Option<Binding> {
        let weight = |binding: &Binding| match binding {
            _ if self.target.as_ref() == Some(&binding.name) => 8,
            _ if binding.read || binding.role == Role::Stored => 1,
            _ => 5,
        };
        let fitting = self.visible().enumerate().filter(|(_, binding)| fits(binding));
        let fitting = Vec::from_iter(fitting.map(|(index, binding)| (weight(binding), "", index)));
        let index = *self.dice.steer(&fitting)?;
        self.visible().nth(index).cloned()
    }

    pub(super) fn read(&mut self, fits: impl Fn(&Binding) -> bool) -> Option<String> {
        // A ticket cannot be copied.
        let name = self.binding(|binding| fits(binding) && !binding.ty.holds_ticket())?.name;
        self.locals.iter_mut().chain(&mut self.globals).filter(|b| b.name == name).for_each(|b| b.read = true);
        Some(name)
    }

    /// Declares one more storage variable.
    pub(super) fn store(&mut self, ty: &Type) -> Option<String> {
        let held_back = |ty: &Type| matches!(ty, Type::Asset(..)) || admits('N', ty);
        let has_literal = !self.brief.older || super::edition::has_literal(ty);
        (self.site.sees_storage() && has_literal && ty.is_storable() && !ty.holds(&held_back)).then(|| {
            let name = self.global_name("s");
            self.globals.push(Binding::new(&name, ty.clone(), Role::Stored));
            name
        })
    }

    /// A variable that can be assigned here, with its type. It may be a new one in the storage.
    pub(super) fn variable(&mut self, pattern: &Pattern, assignment: &mut Assignment) -> Option<String> {
        let writes = self.site.writes;
        let found =
            self.binding(|binding| binding.is_assignable(writes) && pattern.matched(&binding.ty, assignment).is_some());
        let name = match found {
            Some(found)
                if !writes
                    || self.target.as_ref() == Some(&found.name)
                    || self.has_storage_enough()
                    || self.dice.chance(75) =>
            {
                pattern.unify(&found.ty, assignment).then_some(found.name)
            }
            _ if writes => self.resolve(pattern, assignment).and_then(|ty| self.store(&ty)),
            _ => None,
        };
        self.target.clone_from(&name);
        name
    }

    /// A storage variable, which a function can name too.
    pub(super) fn stored(&mut self, pattern: &Pattern, assignment: &mut Assignment) -> Option<String> {
        match self.binding(|binding| binding.role == Role::Stored && pattern.matched(&binding.ty, assignment).is_some())
        {
            Some(found) => pattern.unify(&found.ty, assignment).then_some(found.name),
            None => self.resolve(pattern, assignment).and_then(|ty| self.store(&ty)),
        }
    }

    /// A storage variable for a result, which is a new one while there are few, so that no later result hides this.
    pub(super) fn keeper(&mut self, ty: &Type) -> Option<String> {
        let enough = self.has_storage_enough();
        let found = self.binding(|binding| enough && binding.role == Role::Stored && binding.ty == *ty);
        found.map(|binding| binding.name).or_else(|| self.store(ty))
    }

    fn has_storage_enough(&self) -> bool {
        self.globals.len() >= STORAGE_ENOUGH || self.is_aiming()
    }

    /// The type that a pattern stands for, with a choice for each variable that is open: often so that a name fits.
    pub(super) fn resolve(&mut self, pattern: &Pattern, assignment: &mut Assignment) -> Option<Type> {
        if !pattern.unassigned(assignment).is_empty()
            && self.dice.chance(70)
            && let Some(found) = self.binding(|binding| pattern.matched(&binding.ty, assignment).is_some())
        {
            pattern.unify(&found.ty, assignment);
        }
        for letter in pattern.unassigned(assignment) {
            assignment.insert(letter, self.type_for(letter)?);
        }
        pattern.instance(assignment)
    }

    /// A type of the contract's topics that the variable of this letter may stand for.
    pub(super) fn type_for(&mut self, letter: char) -> Option<Type> {
        if "RNEAB".contains(letter) {
            let assets = self.assets.iter().filter(|_| self.site.sees_storage());
            let assets = assets.map(|asset| Type::Asset(Facet::Whole, asset.clone()));
            let declared: Vec<Type> = self.known_types().cloned().chain(assets).filter(|t| admits(letter, t)).collect();
            return self.dice.pick(&declared).cloned();
        }
        let mut candidates = (0..6).filter_map(|_| self.any_type(2));
        Some(candidates.find(|ty| admits(letter, ty)).unwrap_or(Type::Nat))
    }

    /// One that a `type` form gives, with so many levels at most.
    pub(super) fn any_type(&mut self, levels: usize) -> Option<Type> {
        let pattern = self.choose("type", |_| true)?.head.arguments.first()?;
        let mut assignment = Assignment::new();
        for letter in pattern.unassigned(&assignment) {
            let part = match letter {
                'R' | 'E' => self.type_for(letter)?,
                _ if levels > 1 && self.dice.chance(50) => self.any_type(levels - 1).filter(|ty| admits(letter, ty))?,
                _ => self.dice.pick(&[Type::Nat, Type::Int, Type::String])?.clone(),
            };
            assignment.insert(letter, part);
        }
        pattern.instance(&assignment)
    }
}

/// What stands before the literals and constructors of a declared type.
pub(super) fn module_of(ty: &Type) -> &'static str {
    match ty {
        Type::Record(record) if record.name.starts_with(LIBRARY) => LIBRARY,
        Type::Enum(declared) if declared.name.starts_with(LIBRARY) => LIBRARY,
        _ => "",
    }
}
