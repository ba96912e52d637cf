//! A contract's declarations.

use super::grammar::Risk;
use super::names::LIBRARY;
use super::patterns::admits;
use super::scope::{BODY, Binding, ENTRY, Role, Routine, Site};
use super::{FAULT_PLACE, Generator, Purpose, shuffle};
use crate::statics::ty::Type;

/// The sorts of an entry's sections, in their order.
const SECTIONS: [&str; 7] = ["payment", "sourced", "called", "stated", "constants", "requirements", "refusals"];

impl Generator<'_, '_> {
    pub(super) fn contract(&mut self) -> String {
        if self.is_about("imports") {
            self.at(Site { imported: true, ..BODY }, Self::imported_declarations);
        }
        let mut data = self.declared("initials", [1, 2], Self::constant);
        data.extend(self.declared("imports", [1, 2], Self::constant));
        let most = if self.is_aiming() { 1 } else { 2 };
        data.extend(self.declared("enums", [1, most], Self::enumeration));
        data.extend(self.declared("records", [1, most], Self::record));
        data.extend(self.declared("events", [1, 2], Self::event));
        data.extend(self.declared("states", [1, 1], Self::states));
        let mut parameters = self.declared("parameters", [1, 2], Self::parameter);
        data.extend(self.declared("assets", [1, 1], |g| Some(g.assets(&mut parameters))));
        data.extend(self.declared("parameters", [1, 2], Self::constant));
        let first_variable = self.globals.len();
        match self.brief.purpose {
            Purpose::Aiming(turn) => self.aim(turn),
            _ => self.routines(),
        }
        let mut heading = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        // The fault may not have come due, or may have gone with a form that could not be finished.
        if self.brief.ill_typed && !self.code.iter().any(|text| text.contains(FAULT_PLACE)) {
            if heading.is_empty() && !self.brief.older && self.dice.chance(10) {
                heading = self.at(BODY, |g| g.place_fault("misfit", ""));
            }
            if !heading.contains(FAULT_PLACE) {
                let flaw = self.at(BODY, |g| g.place_fault("flaw", ""));
                self.code.push(flaw);
            }
        }

        for index in first_variable..self.globals.len() {
            let Binding { name, ty, .. } = self.globals[index].clone();
            let value = self.at(Site { initial: Some(index), ..BODY }, |g| g.value_of(&name, &ty));
            data.extend(value.map(|value| format!("variable {name} : {ty} = {value}")));
        }
        // The order of the declarations is that of the storage, and is free. Compiler 1.2.14 needs them in order.
        if !self.brief.older && self.dice.chance(30) {
            shuffle(self.dice, &mut data);
        }
        let import = if self.library.is_empty() { "" } else { "import \"library.arl\"\n" };
        format!("archetype sample{heading}\n{import}{}\n{}", data.join("\n"), self.code.join("\n"))
    }

    fn imported_declarations(&mut self) {
        let mut all = self.several([1, 2], Self::constant);
        all.extend(self.declared("enums", [0, 1], Self::enumeration));
        all.extend(self.declared("records", [0, 1], Self::record));
        all.extend(self.several([0, 1], Self::constant));
        self.library.extend(all);
        self.code_about("imports", [1, 2], |g| g.routine("function", "reader", true));
    }

    fn routines(&mut self) {
        let most = if self.is_about("initials") { 4 } else { 2 };
        self.several([most / 2, most], |g| g.any_type(2).and_then(|ty| g.store(&ty)));
        self.code_about("functions", [1, 2], Self::function);
        self.code_about("effects", [0, 1], |g| g.routine("function", "writer", true));
        self.code_about("views", [1, 2], |g| g.routine("view", "view", true));
        self.code_about("serving", [1, 1], |g| g.at(BODY, |g| g.expand("offer", &[])));
        self.code_about("getters", [1, 1], Self::getter);
        self.code_about("serving", [1, 1], |g| g.at(ENTRY, |g| g.expand("service", &[])));
        let entries = match self.brief.purpose {
            Purpose::Serving(_) => [0, 0],
            _ if self.code.is_empty() => [2, 3],
            _ => [1, 2],
        };
        self.code_about("core", entries, |g| Some(g.entry()));
        self.code_about("states", [1, 2], Self::transition);
    }

    /// Each goes after what its forms have declared, and before the next.
    fn code_about(&mut self, topic: &str, count: [usize; 2], make: impl Fn(&mut Self) -> Option<String>) {
        self.declared(topic, count, |g| {
            let text = make(g)?;
            g.declare(text);
            None
        });
    }

    pub(super) fn declare(&mut self, text: String) {
        if self.site.imported { &mut self.library } else { &mut self.code }.push(text);
    }

    fn declared(
        &mut self,
        topic: &str,
        count: [usize; 2],
        make: impl FnMut(&mut Self) -> Option<String>,
    ) -> Vec<String> {
        if self.is_about(topic) { self.several(count, make) } else { Vec::new() }
    }

    /// The compiler never ends if the value names an import's constant of the same name, and a time-out costs dear.
    fn value_of(&mut self, name: &str, ty: &Type) -> Option<String> {
        let value = self.initial_value(ty)?;
        if value.contains(&format!("{LIBRARY}{name}")) { self.expected_literal(ty) } else { Some(value) }
    }

    /// The value of a variable, a constant or a default. Where that is a topic, it may be computed from earlier ones.
    pub(super) fn initial_value(&mut self, ty: &Type) -> Option<String> {
        let site =
            Site { initial: self.site.initial.or(Some(self.globals.len())), imported: self.site.imported, ..BODY };
        self.at(site, |g| {
            let depth = match g.dice.below(10) {
                _ if !admits('T', ty) => None,
                0..7 if g.is_about("initials") => Some(g.dice.between(1, 2)),
                0..5 if g.is_about("imports") => Some(0),
                _ => None,
            };
            let computed = depth.and_then(|depth| g.at(Site { depth, ..site }, |g| g.expression(ty)));
            computed.or_else(|| g.expected_literal(ty))
        })
    }

    fn parameter(&mut self) -> Option<String> {
        let (name, ty, constant) =
            (self.parameter_name(), self.type_for('O')?, !self.brief.older && self.dice.chance(40));
        let default = self.dice.chance(30).then(|| self.expected_literal(&ty)).flatten();
        let default = default.map_or(String::new(), |value| format!(" = {value}"));
        let text = format!("{}{name} : {ty}{default}", if constant { "const " } else { "" });
        self.globals.push(Binding::new(name, ty, if constant { Role::Inlined } else { Role::Stored }));
        Some(text)
    }

    fn constant(&mut self) -> Option<String> {
        let mut assignment = Default::default();
        let (name, ty) = (self.global_name("k"), self.resolve(&super::patterns::DATA, &mut assignment)?);
        let text = format!("constant {name} : {ty} = {}", self.value_of(&name, &ty)?);
        self.globals.push(Binding::new(self.qualified(name), ty, Role::Inlined));
        Some(text)
    }

    /// Brings some arguments into scope, and gives their types and their declaration.
    pub(super) fn arguments(&mut self, count: [usize; 2], role: Role) -> (Vec<Type>, String) {
        let mut arguments = self.several(count, |g| {
            // An argument of the type of the one before it can be mistaken for that.
            let previous = g.locals.last().map(|it| it.ty.clone()).filter(|_| g.dice.chance(40));
            let key = g.dice.pick(&g.assets).map(|asset| asset.key_type()).filter(|_| g.dice.chance(50));
            let known = g.binding(|binding| admits('T', &binding.ty)).filter(|_| g.dice.chance(40));
            let ty = previous.or(key).or(known.map(|binding| binding.ty)).or_else(|| g.type_for('T'))?;
            let argument = Binding::new(g.local_name("a"), ty, role);
            g.locals.push(argument.clone());
            Some(argument)
        });
        let lone_tuple = role == Role::Fixed && matches!(arguments[..], [Binding { ty: Type::Tuple(_), .. }]);
        if lone_tuple && !self.dares(Risk::Refused, "function.arguments") {
            arguments.push(Binding::new(self.local_name("a"), Type::Nat, role));
            self.locals.extend(arguments.last().cloned());
        }
        let declared: Vec<String> = arguments.iter().map(|a| format!("{} : {}", a.name, a.ty)).collect();
        (arguments.into_iter().map(|argument| argument.ty).collect(), format!("({})", declared.join(", ")))
    }

    fn function(&mut self) -> Option<String> {
        let (kind, returns) =
            *self.dice.pick(&[("reader", true), ("reader", true), ("writer", true), ("procedure", false)])?;
        // In edition 1.2 every function has a result.
        (returns || !self.brief.older).then(|| self.routine("function", kind, returns))?
    }

    /// A function or a view.
    fn routine(&mut self, keyword: &str, kind: &'static str, returns: bool) -> Option<String> {
        let writes = matches!(kind, "writer" | "procedure");
        self.at(Site { writes, in_writer: kind == "writer", nesting: 1, imported: self.site.imported, ..BODY }, |g| {
            let name = g.routine_name(if keyword == "view" { "look" } else { "fn" });
            let (arguments, declared) = g.arguments([0, 3], Role::Fixed);
            let result = if returns { g.type_for(if writes { 'O' } else { 'T' })? } else { Type::Unit };
            let mark = (kind == "writer").then(|| g.expand("mark", &[])).flatten().map_or(String::new(), |m| m + "; ");
            let body = if returns { g.returning(&result) } else { g.block([1, 2], |_| None) };
            let annotation = if returns { format!(" : {result}") } else { String::new() };
            let text = format!("{keyword} {name}{declared}{annotation} {{ {mark}{body} }}");
            g.routines.push(Routine { kind, name: g.qualified(name), arguments, result, called: false });
            Some(text)
        })
    }

    fn returning(&mut self, result: &Type) -> String {
        self.block([0, 1], |g| g.expand("result", std::slice::from_ref(result)))
    }

    fn getter(&mut self) -> Option<String> {
        self.at(Site { nesting: 1, ..ENTRY }, |g| {
            let (name, (_, declared), result) =
                (g.routine_name("ask"), g.arguments([0, 2], Role::Steady), g.type_for('T')?);
            let mut returns = false;
            let body =
                g.block([0, 2], |g| g.expression(&result).map(|it| format!("return {it}")).inspect(|_| returns = true));
            returns.then(|| format!("getter {name}{declared} : {result} {{ {body} }}"))
        })
    }

    fn sections(&mut self, sorts: impl IntoIterator<Item = &'static str>) -> String {
        let site = std::mem::replace(&mut self.site, Site { depth: 1, in_entry: true, ..BODY });
        let chosen = sorts.into_iter().filter_map(|sort| self.dice.chance(30).then(|| self.expand(sort, &[]))?);
        let text = chosen.map(|section| section + "\n").collect();
        self.site = site;
        text
    }

    pub(super) fn entry(&mut self) -> String {
        self.at(ENTRY, |g| {
            let (name, (arguments, declared)) = (g.routine_name("e"), g.arguments([0, 3], Role::Steady));
            let (sections, effect) = (g.sections(SECTIONS), g.block([2, 3], Self::calls_left));
            let text = format!("entry {name}{declared} {{ {sections} effect {{ {effect} }} }}");
            g.routines.push(Routine { kind: "entrypoint", name, arguments, result: Type::Unit, called: true });
            text
        })
    }

    /// Calls each function and view that nothing has called.
    fn calls_left(&mut self) -> Option<String> {
        let left: Vec<Routine> = self.routines.iter().filter(|routine| !routine.called).cloned().collect();
        let calls = left.iter().filter_map(|routine| self.expand(&format!("use-{}", routine.kind), &[]));
        Some(calls.collect::<Vec<_>>().join("; ")).filter(|calls| !calls.is_empty())
    }

    fn transition(&mut self) -> Option<String> {
        self.at(Site { nesting: 0, ..ENTRY }, |g| {
            let (name, (_, declared)) = (g.routine_name("go"), g.arguments([0, 2], Role::Steady));
            let sections = g.sections(SECTIONS.into_iter().filter(|sort| *sort != "stated"));
            let (from, targets) = (g.expand("origin", &[])?, g.several([1, 2], |g| g.expand("target", &[])));
            (!targets.is_empty())
                .then(|| format!("transition {name}{declared} {{ {sections} {from} {} }}", targets.join(" ")))
        })
    }
}
